"""Examples as the manual writes them."""

import re


def commands(text):
    """Each `$ pratique` line's arguments, and the output shown under it."""
    return re.findall(r"(?ms)^\$ pratique ((?:\\\n|[^\n])*)\n(.*?)(?=^\$ |^```)", text)


def shows(output, shown):
    """An ellipsis on the page stands for anything."""
    pattern = ".*".join(re.escape(" ".join(part.split())) for part in shown.split("…"))
    assert re.search(pattern, " ".join(output.split())), f"{shown!r} is not in {output!r}"
