"""Rewrites shorthand and slips of the thumb, so that the rest of the reader meets one wording."""

import re
import unicodedata
from collections.abc import Callable
from difflib import get_close_matches

from bot.reading import phrases
from bot.reading.date_words import MONTHS, WEEKDAYS

MONTH = f"(?:{'|'.join(MONTHS)})"
UNIT = r"(?:nights?|nites?|nts?|days?|weeks?|wks?|months?|hours?|hrs?|people|adults|[ap]m)\b"
MIN_LIKENESS = 0.83

_DAY = r"(\d\d?)(?:st|nd|rd|th)?"
_THROUGH = r" ?(?:-|to|until|till|through|thru) ?(?:the )?"
_REWRITES = (
    (r"\b2(?=morrow\b|moro\b)", "to"),
    (r"\b(?:whole|full|entire) (?=night|day|week|month)", ""),
    (r"\bfor the day\b(?! after| before)", "day trip"),
    (r"\bfor the night\b(?! of)", "overnight"),
    (r"\bin (?:about|around|roughly) (?=\d|a |two |three )", "in "),
    (r"(?<!from )(?<!in )\b(?-i:([A-Z]{3})/([A-Z]{3})/([A-Z]{3}))\b(?! to\b|/)", r"\1-\2-\3"),
    (r"\bhalf a month\b", "15 days"),
    (r"(?<=pcr) ?\(-\)|(?<!\w)-ve\b", " negative"),
    (r"(?<=pcr) ?\(\+\)|(?<!\w)\+ve\b", " positive"),
    (r"\b(?:me (?:and|&) my \w+|my \w+ (?:and|&) (?:i|me))\b(?!['’])", "we"),
    (r"(?<=\w) (?=(?:do|will|would) (?:i|we) (?:still )?(?:need|have) to\b)", " ; "),
    (r"\bextend(?:ed|ing)?(?: it| (?:the|my|our) (?:stay|trip))? (?:to|until)\b", "staying until"),
    (r"\b(nights|days)(?:: ?| (?:is|should be) )(\d+)", r"\2 \1"),
    (r"\b(change (?:the )?)(nights|days) to (\d+)\b", r"\1\3 \2"),
    # Each end of "July 28-31" becomes a date of its own.
    (
        rf"\b({MONTH}\.? \d\d?(?:st|nd|rd|th)?|(?<![/\d])\d\d?/\d\d?){_THROUGH}{_DAY}\b"
        rf"(?![/:]|\.\d| ?(?:{UNIT}|{MONTH}\b))",
        r"\1 until \2th",
    ),
    (rf"\b({MONTH} \d\d?(?:th)? or (?:the )?\d\d?)\b(?! ?(?:{UNIT}|[/:]))", r"\1th"),
)
# Long words that few others resemble.
_OFTEN_MISSPELT = (
    *("driving", "flying", "arriving", "returning", "visiting", "traveling", "layover", "connecting"),
    *("tomorrow", "yesterday", "tuesday", "wednesday", "thursday", "saturday", "august", "september"),
    *("october", "november", "nights", "tested", "positive", "results", "quarantine", "actually", "resident"),
)
_KNOWN = {*phrases.TAGS, *MONTHS, *WEEKDAYS, "night", "nites", "residence", "president"}


def spelt_out(text: str, is_place: Callable[[str], bool]) -> str:
    text = re.sub(r"[–—−]|(?<=\d) ?[~〜] ?(?=\w)", "-", unicodedata.normalize("NFKC", text))
    text = " ".join(re.sub(r"[\r\n]+", " ; ", text).replace("\ufe0f", "").split())
    text = re.sub(r"\b[A-Za-z]{5,12}\b", lambda word: _respelt(word[0], is_place), text)
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text, flags=re.IGNORECASE)
    return re.sub(rf"(?i)(?<![\w/:.-]){_DAY}{_THROUGH}{_DAY} (?:of )?({MONTH})\b", _day_range, text)


def _respelt(word: str, is_place: Callable[[str], bool]) -> str:
    typed = word.lower()
    alike = [one for one in _OFTEN_MISSPELT if one[0] == typed[0] and abs(len(one) - len(typed)) <= 1]
    meant = [] if typed in _KNOWN else get_close_matches(typed, alike, 1, MIN_LIKENESS)
    return meant[0] if meant and not is_place(word) else word


def _day_range(found: re.Match[str]) -> str:
    first, last, month = found.groups()
    if re.search(rf"(?i)\b{MONTH} $", found.string[: found.start()]):
        return found[0]
    return f"{first}{f' {month}' if int(first) <= int(last) else 'th'} until {last} {month}"
