"""Tables whose rows give a meaning, and the patterns that a heading must all match to have it."""

import re

Meanings = tuple[tuple[str, ...], ...]


def without(words: str) -> str:
    return rf"^(?!.*(?:{words}))"


def first_meaning(table: Meanings, words: str) -> str:
    return next((said for said, *patterns in table if all(re.search(one, words) for one in patterns)), "")
