"""Cuts a line into pieces (places, dates, lengths of stay, known words), taking the longest at each point."""

import re
from collections.abc import Callable, Iterator
from datetime import date
from typing import NamedTuple

from bot.reading import phrases
from bot.reading.dates import read_moments
from bot.reading.shorthand import MONTH, UNIT, spelt_out
from bot.reading.stays import read_stay
from bot.reading.words import plain, with_digits
from data.places import Lookup, Place, lineage

Find = Callable[[str, bool], Lookup]

MAX_PIECE_TOKENS = 9
MAX_PLACE_TOKENS = 6
BEFORE_ARRIVAL = r"(\d\d?|a|the) days? (?:before|prior to|prior)(?: (?:i|we|my|our|the))?(?: (\w+))?"

_TOKEN = r"(?i:w/o?|covid-19)(?!\w)|-{0,2}>+|=>|--|\w+(?:(?:['’]|(?<=\d)[/:.](?=\d))\w+)*|[^\w\s]"
_SMALL_TALK = (
    r"\d+ (?:people|adults?|kids?|child|children|pax|of us)|(?:family|party|group) of \d+|[a-z]{2}\d{2,4}"
)
_AIRLINE = r"[a-z]{4,} (?:airlines|airways)"
_PART_OF_MONTH = (
    rf"(?:the )?(?:early|mid|late|(?:end|start|beginning|middle|(?:\d\w\w|last) (?:week|half)) of)[- ]{MONTH}"
)
_HOURS = r"(?:\d\d?|a few|an?)[- ]?(?:hours?|hrs?|h)"
_ROUTE_OF_CODES = r"[A-Z]{3} ?[->→]+ ?(?!MON|TUE|WED|THU|FRI|SAT|SUN|NEG|POS)[A-Z]{3}\b"
_DIRECTIONS = ("from", "to", "via", "arrow", "dash")


class Piece(NamedTuple):
    tag: str  # one of phrases.TAGS, or place, date, nights, hours, before, word or number
    text: str
    lookup: Lookup | None = None
    nights: int = 0


def cut(text: str, today: date, find: Find) -> list[Piece]:
    line = _Line(spelt_out(text, lambda word: likeliest(find(word, False)) is not None), today, find)
    pieces, start = [], 0
    while start < len(line.words):
        # Of two equally long readings the earlier offered wins, so a known word is not taken for a town.
        end, piece = max(line.readings(start), key=lambda reading: reading[0])
        if piece.tag != "mark":
            pieces.append(piece)
        start = end
    for at in range(1, len(pieces) - 1):
        if pieces[at].text.lower() in ("thru", "through") and pieces[at + 1].tag == "date":
            pieces[at] = Piece("until", pieces[at].text)
        if pieces[at].text == "2" and pieces[at - 1].tag == pieces[at + 1].tag == "place":
            pieces[at] = Piece("to", "2")
    for at in range(2, len(pieces)):  # After an airport, as in "hnl to gum", a short word is a code.
        word, linked = pieces[at], pieces[at - 1].tag in _DIRECTIONS and is_airport(pieces[at - 2])
        if (
            linked
            and word.tag == "word"
            and len(word.text) == 3
            and (code := find(word.text.upper(), False)).match
        ):
            pieces[at] = Piece("place", word.text, code)
    return _with_holders(pieces)


def _with_holders(pieces: list[Piece]) -> list[Piece]:
    """Make one place of "Salem in New Hampshire", and of "Maine (York County)"."""
    joined: list[Piece] = []
    for piece in pieces:
        link = joined[-1].text.lower() if len(joined) > 1 else ""
        pair = (joined[-2], piece) if link == "in" else (piece, joined[-2]) if link == "(" else None
        if pair and (place := _place_within(*pair)):
            joined[-2:] = [place]
        else:
            joined.append(piece)
    return joined


def _place_within(part: Piece, whole: Piece) -> Piece | None:
    holder = whole.lookup and whole.lookup.match
    if not (part.lookup and holder and holder.kind in ("state", "country")):
        return None
    meanings = (part.lookup.match,) if part.lookup.match else part.lookup.candidates
    inside = [place for place in meanings if holder.area in lineage(place.area)]
    return Piece("place", part.text, Lookup(inside[0])) if len(inside) == 1 else None


def likeliest(lookup: Lookup | None) -> Place | None:
    return (lookup.match or next(iter(lookup.candidates), None)) if lookup else None


def is_airport(piece: Piece) -> bool:
    place = likeliest(piece.lookup)
    return place is not None and place.kind == "airport"


class _Line:
    def __init__(self, text: str, today: date, find: Find) -> None:
        self.text, self.today, self.find = text, today, find
        self.tokens = list(re.finditer(_TOKEN, text))
        self.words = [plain(token[0]) for token in self.tokens]
        self.tags = [phrases.TAGS.get(word, "") for word in self.words]

    def readings(self, start: int) -> Iterator[tuple[int, Piece]]:
        """Every piece that could begin at this token, with the token after its end."""
        if self._is_code(start):
            yield from self._places(start, certain=True)
        if re.match(_ROUTE_OF_CODES, self.text[self.tokens[start].start() :]) and not self.tags[start]:
            yield from self._places(start, certain=True)
            yield start + 1, Piece("word", self.tokens[start][0])
        for end in range(start + 1, min(start + MAX_PIECE_TOKENS, len(self.words)) + 1):
            if piece := self._piece(start, end):
                yield end, piece
        yield from self._places(start, certain=False)
        word = self.words[start]
        tag = "word" if word[:1].isalpha() else "number" if word[:1].isalnum() else "mark"
        yield start + 1, Piece("word" if re.fullmatch(r"\d{5}", word) else tag, self.tokens[start][0])

    def _typed(self, start: int, end: int) -> str:
        return self.text[self.tokens[start].start() : self.tokens[end - 1].end()]

    def _piece(self, start: int, end: int) -> Piece | None:
        typed = self._typed(start, end)
        text = plain(typed)
        if text in phrases.TAGS:
            return Piece(phrases.TAGS[text], typed)
        if not (text[:1].isalnum() and text[-1:].isalnum()):
            return None
        text = with_digits(text)
        if re.fullmatch(_SMALL_TALK, text) or (re.fullmatch(_AIRLINE, text) and not self.tags[start]):
            return Piece("filler", typed)
        if re.fullmatch(_PART_OF_MONTH, text) and not "".join(self.words[end : end + 1])[:1].isdigit():
            return Piece("vague", typed)
        if re.fullmatch(_HOURS, text):
            return Piece("hours", typed)
        before = re.fullmatch(BEFORE_ARRIVAL, text)
        if before and (not before[2] or phrases.TAGS.get(before[2]) in ("arrive", "depart", "air")):
            return Piece("before", typed)
        if self._is_date(text, start, end):
            return Piece("date", typed)
        if re.match(r"(?:\d|a |the weekend|weekend|long|couple|overnight|day.?trip|same|fortn)", text):
            nights = read_stay(text) if re.search("[a-z]$", text) and "," not in text else None
            if isinstance(nights, int) and not re.fullmatch(r"\d+ (?:only|total)", text):
                return Piece("nights", typed, nights=nights)
        return None

    def _is_date(self, text: str, start: int, end: int) -> bool:
        words = self.words[start:end]
        # Alone these are seldom dates, and the Spanish "la" and "de" are places in an English line.
        if re.fullmatch(
            r"(?:on |the )?\d+ night|(?:on )?(?:\d+|(?:the )?weekend|right now)", text
        ) or words in (["first"], ["second"], ["third"]):
            return False
        if words[-1] in ("on", "the", "of", "next", "last", "this") or not {
            "la",
            "de",
            "el",
            "del",
        }.isdisjoint(words):
            return False
        counts = re.match(rf"[- ]?{UNIT}", self.text[self.tokens[end - 1].end() :].lower())
        if counts and re.search(r"[a-z],? \d\d?$", text) and not re.search(rf"{MONTH} \d+$", text):
            return False  # the 3 of "Sunday 3 nights" is not a day of the month
        return bool(read_moments(text, self.today, lean="future"))

    def _places(self, start: int, *, certain: bool) -> Iterator[tuple[int, Piece]]:
        if not certain and self.tags[start] not in (
            "",
            "vague",
            "ago",
            "antigen",
            "back",
            "live",
            "wish",
            "someone",
            "with",
        ):
            return
        for end in range(min(start + MAX_PLACE_TOKENS, len(self.words)), start, -1):
            if (certain and end == start + 1) or self._could_be_place(start, end):
                typed = self._typed(start, end)
                lookup = self.find(typed, False)
                if likeliest(lookup) and not (self._is_list(start, end, lookup) or self._is_noun(start, end)):
                    yield end, Piece("place", typed, lookup)
                    return

    def _is_noun(self, start: int, end: int) -> bool:
        """As in "for a retreat". A place after such a word describes another: "our boston flat"."""
        if not (start and self.words[start - 1] in phrases.DETERMINERS and self._typed(start, end).islower()):
            return False
        return end == len(self.tags) or self.tags[end] in ("break", "and", "with", "in", "from", "to")

    def _is_list(self, start: int, end: int, lookup: Lookup) -> bool:
        """Whether a comma parts two places, as in "Boston, New York and Newark" or "not Tokyo, Osaka"."""
        head, _, tail = self._typed(start, end).partition(",")
        if len(tail.strip()) <= 2:
            return False
        first, second, both = (
            likeliest(found) for found in (self.find(head, False), self.find(tail, False), lookup)
        )
        if not (first and second and both):
            return False
        if "not" in self.tags[max(0, start - 2) : start] and second.kind == "town":
            return True
        rest = self.text[self.tokens[end - 1].end() :]
        last = re.match(r"(?i)(?:, [\w ]{1,20})?,? (?:and|&) (?:the )?((\w+)(?: \w+)?)", rest)
        if last is None or first.area == both.area:
            return False
        return any(likeliest(self.find(name, False)) for name in last.groups())

    def _could_be_place(self, start: int, end: int) -> bool:
        words, tags = self.words[start:end], self.tags[start:end]
        if not (words[0][:1].isalnum() and words[-1][:1].isalnum()) or all(tags):
            return False
        if not re.fullmatch(r"\D*(?:\d{5}(?: - \d{4})?)?", " ".join(words)):  # no number but a ZIP code
            return False
        if not {"from", "to", "via", "arrow", "in", "then"}.isdisjoint(tags[:-1]) or ";" in words:
            return False
        if "dash" in tags and all(len(word) == 3 for word in words[::2]):
            return False
        if words[-1] in phrases.WORDS_BEFORE_CODES:  # "Boston in August" is not in Indiana
            return self._in_capitals(end - 1) or self.tags[end : end + 1] in ([], ["break"], ["to"])
        return True

    def _in_capitals(self, index: int) -> bool:
        return self.tokens[index][0].isupper() and not self.text.isupper()

    def _is_code(self, index: int) -> bool:
        """A known word that stands where a place would and is written like a code: "from ME", "SAT-HNL"."""
        word = self.words[index]
        before, after = self.tags[index - 1] if index else "", self.tags[index + 1 : index + 2]
        if word in phrases.CODES_BEFORE_WORDS and (
            before == "from" or self.words[index - 1 : index] == ["the"]
        ):
            return True
        beside = before in (*_DIRECTIONS, "in", "was", "and") or after in (["to"], ["arrow"], ["dash"])
        known = self.tags[index] in phrases.TEST or self.tags[index] in ("not", "no", "to", "via")
        if len(word) == 3 and after == ["to"] and before not in _DIRECTIONS:  # "PCS to ..." is a verb
            return False
        return len(word) in (2, 3) and beside and not known and self._in_capitals(index)
