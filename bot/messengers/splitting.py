"""Cutting text to a messenger's limit, which is counted in UTF-16 units."""

from collections.abc import Iterator


def fitting(text: str, most: int) -> str:
    """The longest start of `text` that fits."""
    return text[:most].encode("utf-16-le")[: 2 * most].decode("utf-16-le", "ignore")


def spans(text: str, most: int) -> Iterator[tuple[int, int]]:
    """Cut between paragraphs if possible, else lines, else words."""
    start = 0
    while start < len(text):
        part = fitting(text[start : start + most], most)
        length = len(part)
        if start + length < len(text):
            gaps = (part.rfind(gap) for gap in ("\n\n", "\n", " "))
            length = next((at for at in gaps if at > length // 2), length)
        yield start, start + length
        start += length
