"""Breaking text into lines for SVG, which does not wrap, without knowing the reader's font."""

import re
from unicodedata import category, east_asian_width

# In ems, and generous: as wide as the widest common sans-serif.
NARROW, BROAD = " .,:;!'|ijlI()/-frt", "mwMW@%"
BOLD = 1.14
SPACELESS = "\u2e80-\u9fff\uf900-\ufaff\uff00-\uffef"
CLOSING = "、。，．：；？！）」』ー"
# Chinese and Japanese may break after any character, but not before closing punctuation.
WORD = re.compile(f"[{SPACELESS}][{CLOSING}]* ?|[^ {SPACELESS}]+[{CLOSING}]* ?")


def _ems(letter: str) -> float:
    if category(letter) == "Mn":
        return 0
    if east_asian_width(letter) in "WF" or letter in BROAD:
        return 1
    if letter in NARROW:
        return 0.36
    return 0.75 if letter.isupper() else 0.63


def plain(text: str) -> str:
    """One line, without the control characters that XML forbids."""
    return " ".join(re.sub("[\x00-\x1f\ud800-\udfff\ufffe\uffff]", " ", text).split())


def wrap(text: str, ems: float, *, bold: bool = False) -> list[str]:
    def fits(line: str) -> bool:
        return sum(map(_ems, line.rstrip())) * (BOLD if bold else 1) <= ems

    lines = [""]
    for word in WORD.findall(plain(text)):
        for piece in [word] if fits(word) else word:
            if lines[-1] and not fits(lines[-1] + piece):
                lines.append("")
            lines[-1] += piece
    return [line.strip() for line in lines]
