"""Gives each date in a line its part: arrival, return, swab or result."""

import re
from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple

from bot.reading import phrases
from bot.reading.clauses import JOINTS, neighbour, neighbour_tag, outward, tags_beside
from bot.reading.dates import Lean, Moment, read_moments
from bot.reading.route import Route
from bot.reading.tokens import BEFORE_ARRIVAL, Piece
from bot.reading.words import plain, with_digits

Moments = tuple[Moment, ...]

_CUES = {"arrive": "arrive", "arrived": "arrive", "depart": "depart", "back": "back", "until": "leave"}
_CUES |= {"was": "history", "result": "result", "pending": "result"}
_CUES |= dict.fromkeys(("test", "taken", "pcr", "antigen", "negative", "positive"), "tested")
_CUES |= dict.fromkeys(("to", "arrow", "from", *phrases.TRANSPORT), "travel")
_TRIP = ("place", "nights", "resident", *phrases.TRANSPORT)


class Timing(NamedTuple):
    arrive: Moments
    leave: Moments
    tested: Moments
    result_on: Moments
    loose: Moments
    unread: frozenset[int]  # positions of the dates that were given no part
    sets_off: bool  # the arrival is only the day of leaving


def read_timing(
    pieces: Sequence[Piece], route: Route, today: date, known: date | None, language: str, *, has_test: bool
) -> Timing:
    """`known` is an arrival given earlier, from which the other dates count if the line has none."""
    cues = {at: _cue(pieces, at, has_test=has_test) for at, piece in enumerate(pieces) if piece.tag == "date"}
    cues |= {
        at: "history"
        for at, cue in cues.items()
        if cue in ("travel", "arrive") and _earlier_leg(pieces, at, route)
    }
    cues |= {
        at: "set off" for at, cue in cues.items() if cue == "depart" and _after_origin(pieces, at, route)
    }
    cues |= {
        at: "history"
        for at in cues
        if at and pieces[at - 1].text.lower() == "since" and _after_origin(pieces, at, route)
    }
    alternatives = {at - 2: at for at in cues if at - 2 in cues and pieces[at - 1].text.lower() == "or"}
    cues = {at: cue for at, cue in cues.items() if at not in alternatives.values()}
    parts = _parts(pieces, cues, arrival_known=known is not None)

    def read(part: str, lean: Lean, near: date | None = None) -> Moments:
        if part not in parts:
            return ()
        first = read_moments(pieces[parts[part]].text, today, lean=lean, near=near, language=language)
        if not first or parts[part] not in alternatives:
            return first
        other = pieces[alternatives[parts[part]]].text
        return _each([first, read_moments(other, today, lean="future", near=first[0].day, language=language)])

    landed = "arrive" in parts and "arrived" in tags_beside(pieces, parts["arrive"], -1)
    arrive = read("arrive", "past" if landed else "future")
    arrivals = [moment.day for moment in arrive] or [known or today]
    leave = _each([read("leave", "future", day) for day in arrivals])
    arrive, leave = _consistent(arrive, leave)
    arrivals = [moment.day for moment in arrive] or arrivals
    leave = tuple(moment for moment in leave if moment.day != arrivals[0]) or leave
    tested = _each([read("tested", "past", day) for day in arrivals])
    unread = {at for at, cue in cues.items() if at not in parts.values() and cue != "set off"}
    for at, piece in enumerate(pieces):
        if piece.tag == "before":
            if has_test and not tested and (arrive or known):
                tested = _each([_before(piece.text, day) for day in arrivals])
            else:
                unread.add(at)
    result_on = read(
        "result", "future", tested[0].day if tested else min(today, arrivals[0]) - timedelta(days=3)
    )
    sets_off = "arrive" in parts and _sets_off(pieces, parts["arrive"], cues[parts["arrive"]], route)
    return Timing(arrive, leave, tested, result_on, read("loose", "future"), frozenset(unread), sets_off)


def _sets_off(pieces: Sequence[Piece], at: int, cue: str, route: Route) -> bool:
    """As in "leaving Monday" or "flying out of Honolulu on Monday to ..."."""
    goal_follows = any(part == "destination" and other > at for other, part in route.parts.items())
    flies = "air" in tags_beside(pieces, at, -1) and _after_origin(pieces, at, route) and goal_follows
    return cue in ("set off", "depart") or (cue == "travel" and flies)


def _after_origin(pieces: Sequence[Piece], at: int, route: Route) -> bool:
    return any(route.parts.get(other) == "origin" for other in outward(pieces, at, -1, (*JOINTS, "depart")))


def _earlier_leg(pieces: Sequence[Piece], at: int, route: Route) -> bool:
    """Whether a date tells when an origin was reached: "flew to Manila on 15 July"."""
    place = neighbour(pieces, at, -1)
    if place is None or route.parts.get(place) not in ("origin", "via"):
        return False
    return neighbour_tag(pieces, place, -1, ("filler", "in")) in ("to", "arrive", "arrived")


def _cue(pieces: Sequence[Piece], at: int, *, has_test: bool) -> str:
    """The part that the nearest telling word gives a date."""
    link = neighbour(pieces, at, -1, ())
    if (
        link
        and pieces[link].tag in ("to", "dash", "until", "via", "arrow")
        and pieces[link - 1].tag == "date"
    ):
        first = _cue(pieces, link - 1, has_test=has_test)
        return first if first in ("history", "tested", "result") else "leave"
    tags = tags_beside(pieces, at, -1, ("break", "then", "date"))
    if at and pieces[at - 1].tag == "from" and phrases.TEST.intersection(tags[1:3]):
        tags = tags[1:]  # "a test from the 22nd"
    tags = (
        tags
        or tags_beside(pieces, at, 1, ("break", "and", "then", "date", "place", "with", "no", "until"))[:2]
    )
    cues = [_CUES[tag] for tag in tags if tag in _CUES and (has_test or tag not in phrases.TEST)]
    if not cues:
        return ""
    if cues[0] in ("tested", "result"):
        return _test_cue(tags)
    if cues[0] in ("travel", "leave") and "history" in cues[:2] and "to" not in tags:
        return "history"
    if cues[0] == "back" and "result" in cues:
        return "result"
    return next((cue for cue in cues if cue != "travel"), "travel") if _only_travel(cues) else cues[0]


def _only_travel(cues: list[str]) -> bool:
    """Whether the verb lies beyond some places, as in "arriving from Tokyo on Monday"."""
    return next((cue for cue in cues if cue != "travel"), "") in ("arrive", "back", "depart")


def _test_cue(tags: list[str]) -> str:
    """A result's date is never taken for the swab's: it is later, and could make an old swab look fresh."""
    nearest = next(tag for tag in tags if tag in phrases.TEST)
    if nearest == "taken" or (nearest == "test" and "with" not in tags):
        return "tested"
    if "result" in tags or nearest == "pending":
        return "result"
    return "tested or arrive" if "with" in tags else "tested"


def _parts(pieces: Sequence[Piece], cues: dict[int, str], *, arrival_known: bool) -> dict[str, int]:
    """The position of the date that plays each part."""

    def cued(*names: str) -> list[int]:
        return [at for at, cue in cues.items() if cue in names]

    corrected = any(piece.tag == "fix" for piece in pieces)
    parts = {
        part: found[-1 if corrected else 0]
        for part in ("arrive", "leave", "tested", "result")
        if (found := cued(part)) and not (part == "tested" and len(found) > 1 and not corrected)
    }
    trip = any(piece.tag in _TRIP for piece in pieces)
    travel = cued("travel", "") or cued("set off", "depart", "back")
    if "arrive" not in parts and travel:
        first = travel[0]
        routed = any(piece.tag == "place" for piece in pieces)
        if cues[first] in ("depart", "back") and arrival_known and not routed:
            parts.setdefault("leave", first)
        elif _follows_test(pieces, first) and len(travel) == 1 and "tested" not in parts:
            parts["loose" if trip else "tested"] = first
        else:
            parts["arrive" if trip or len(travel) > 1 or "leave" in parts else "loose"] = first
    for at in cued("depart", "back", "travel", "", "tested or arrive"):
        if at not in parts.values() and (part := _spare_part(pieces, at, cues[at], parts)):
            parts.setdefault(part, at)
    return parts


def _spare_part(pieces: Sequence[Piece], at: int, cue: str, parts: dict[str, int]) -> str | None:
    if cue == "tested or arrive":
        return "tested" if "arrive" in parts else "loose"
    if cue in ("depart", "back"):
        return "leave" if cue == "back" or at > parts.get("arrive", at) else None
    return "tested" if not cue and _follows_test(pieces, at) else None


def _follows_test(pieces: Sequence[Piece], at: int) -> bool:
    """Whether a date stands alone just after a clause about a test: "PCR negative, 22 July"."""
    earlier = [pieces[other].tag for other in outward(pieces, at, -1, ("date", "place", "no", "not"))]
    telling = [tag for tag in earlier if tag not in ("filler", "break", "dash")]
    return bool(telling) and _CUES.get(telling[0]) == "tested" and "result" not in telling


def _consistent(arrive: Moments, leave: Moments) -> tuple[Moments, Moments]:
    """In "7/28-8/2" only one reading of the second date makes a trip of ordinary length."""
    pairs = [(start, end) for start in arrive for end in leave if 0 <= (end.day - start.day).days <= 90]
    if not pairs:
        return arrive, leave
    return _each([(start,) for start, _ in pairs]), _each([(end,) for _, end in pairs])


def _before(text: str, arrival: date) -> Moments:
    found = re.fullmatch(BEFORE_ARRIVAL, with_digits(plain(text)))
    if not found:
        return ()
    day = arrival - timedelta(days=int(found[1]) if found[1].isdigit() else 1)
    # A flight may leave the day before it lands.
    flight = phrases.TAGS.get(found[2]) in ("air", "depart")
    return (Moment(day), Moment(day - timedelta(days=1))) if flight else (Moment(day),)


def _each(readings: list[Moments]) -> Moments:
    return tuple(dict.fromkeys(moment for moments in readings for moment in moments))
