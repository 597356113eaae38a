"""Gives each place in a line its part: destination, origin or connection. In doubt it is an origin."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from bot.reading import phrases
from bot.reading.clauses import JOINTS, neighbour, neighbour_tag, outward, tags_beside
from bot.reading.tokens import Piece, is_airport, likeliest
from data.places import Place, lineage

IsDestination = Callable[[Place], bool]

LIKELY_MEANINGS = 3

_CUES = {"from": "from", "depart": "depart", "via": "via", "layover": "via", "stop": "stop", "was": "was"}
_CUES |= {
    "to": "to",
    "arrow": "to",
    "arrive": "to",
    "arrived": "to",
    "live": "live",
    "stay": "stay",
    "in": "in",
}
_CUE_STOPS = (*JOINTS, "place", "denied", "word", *phrases.TEST)
_LINKS = ("to", "arrow", "dash")


class Stop(NamedTuple):
    at: int  # its position among the pieces
    cue: str  # what the words before it make of it; empty if nothing
    ruled: bool  # it lies in a destination that has rules
    region: str  # its state or country, if known
    chained: bool  # it follows another place as in "A to B" or "A-B"
    nights_at: int | None  # the position of the time spent there


class Route(NamedTuple):
    parts: dict[int, str]  # by position: destination, origin, via, undirected, repeat or unread
    elsewhere: frozenset[int]  # positions of lengths of stay that are not at the destination
    resident: bool
    cues: dict[int, str]  # by position: what the words before each place make of it


def read_route(pieces: Sequence[Piece], is_destination: IsDestination) -> Route:
    stops: list[Stop] = []
    for at, piece in enumerate(pieces):
        if piece.tag == "place":
            stops.append(_stop(pieces, at, stops[-1] if stops else None, is_destination))
    goal = _destination(pieces, stops)
    directed = goal is not None or _about_origins(pieces, stops, is_destination)
    parts = {stop.at: _part(pieces, stop, stops, goal, directed=directed) for stop in stops}
    if goal:
        known = {at for at, part in parts.items() if part == "origin" and _is_certain(pieces[at])}
        strays = (
            s for s in stops if parts[s.at] == "origin" and known - {s.at} and _is_stray(pieces, s, goal)
        )
        parts |= {stop.at: "unread" for stop in strays}
    at_goal = [stop for stop in stops if parts[stop.at] in ("destination", "repeat")]
    return Route(
        parts,
        frozenset(stop.nights_at for stop in stops if stop.nights_at is not None and stop not in at_goal),
        any(stop.cue == "live" for stop in at_goal),
        {stop.at: stop.cue for stop in stops},
    )


def _stop(pieces: Sequence[Piece], at: int, previous: Stop | None, is_destination: IsDestination) -> Stop:
    place = likeliest(pieces[at].lookup)
    ruled = place is not None and is_destination(place)
    between = [piece.tag for piece in pieces[previous.at + 1 : at]] if previous else []
    chained = len(between) == 1 and between[0] in _LINKS
    cue = _cue(pieces, at) or ("to" if chained else "")
    if not cue and neighbour_tag(pieces, at, -1, ()) == "word":  # "to Lake Winnisquam New Hampshire"
        cue = _cue(pieces, at - 1)
    if cue == "stay" and (lookup := pieces[at].lookup) and not lookup.similar:  # "visiting LA"
        ruled = ruled or any(map(is_destination, lookup.candidates[:LIKELY_MEANINGS]))
    if ruled and cue in ("", "depart") and at and pieces[at - 1].text.lower() == "for":
        cue = "to"
    lists = ("from", "was", "via") if between == ["and"] else ("from", "was")
    if previous and previous.cue in lists and not cue and set(between) <= {"and", "break", "filler"}:
        # In "from A, B" a place with rules could be either end of the trip; with a date or stay it is the goal.
        fresh = previous.cue == "from" or pieces[at - 1].text == "."
        timed = fresh and neighbour_tag(pieces, at, 1) in ("date", "nights")
        cue = previous.cue if not ruled or "and" in between else "" if timed else "listed"
    nights_at = _time_spent(pieces, at, cue)
    if cue in ("via", "stop"):
        brief = (
            cue == "via"
            or is_airport(pieces[at])
            or "hours" in tags_beside(pieces, at, -1) + tags_beside(pieces, at, 1)
        )
        cue = "via" if brief and nights_at is None and not _stayed_there(pieces, at) else "was"
    return Stop(at, cue, ruled, lineage(place.area)[-2:][0] if place else "", chained, nights_at)


def _cue(pieces: Sequence[Piece], at: int) -> str:
    before = tags_beside(pieces, at, -1, _CUE_STOPS)
    if "date" in before:  # in "arriving Monday, Tokyo" the verb is spent on the date
        before = before[: before.index("date")]
    cues = [_CUES[tag] for tag in before if tag in _CUES]
    after = neighbour_tag(pieces, at, 1, ())
    if not cues:
        if after == "resident" and "resident" in pieces[at + 1].text.lower():
            return "live"
        if after == "layover" and neighbour_tag(pieces, at + 1, 1, ("filler", "hours")) not in (
            "in",
            "via",
            "place",
        ):
            return "via"
        rest = [pieces[other].text.lower() for other in outward(pieces, at, 1)]
        if neighbour_tag(pieces, at, 1) == "layover" and {"only", "just"} & {*rest}:
            return "via"
        homeward = before[:1] == ["resident"] and pieces[at - 1].text.lower().endswith("to")
        return "to" if homeward else "stay" if "nights" in before else ""
    if cues[0] in ("in", "stay") and len(cues) > 1 and cues[1] not in ("from", "depart"):
        return "stay" if cues[1] == "to" and "nights" in before else cues[1]
    return "stay" if cues[0] == "in" and "nights" in before else cues[0]


def _stayed_there(pieces: Sequence[Piece], at: int) -> bool:
    """Whether a stay with no place of its own follows: "via Manila, stayed there a week"."""
    for other in outward(pieces, at, 1, ("place",)):
        if pieces[other].tag == "was" and "place" not in tags_beside(pieces, other, 1):
            return True
    return False


def _time_spent(pieces: Sequence[Piece], at: int, cue: str) -> int | None:
    """Where the line says how long was spent at this place: "3 days in Seoul", "was in Seoul for 3 days"."""
    earlier = neighbour(pieces, at, -1, ("filler", "in", "layover", "stop", "stay"))
    if earlier is not None and pieces[earlier].tag == "nights" and earlier < at - 1:
        return earlier
    bracket = at + 1 < len(pieces) and pieces[at + 1].text == "("
    later = neighbour(pieces, at + bracket, 1, ("filler", "layover", "stop", "stay", "with"))
    if later is None or pieces[later].tag != "nights":
        return None
    if cue in ("was", "in", "stay", "stop", "live") or bracket:
        return later
    if cue == "via" and pieces[at + 1].text.lower() in ("for", "overnight"):
        return later  # it may be the trip's own, but then the stay is asked for and nothing is lost
    # Any other lone length after "via Seoul" or "from Seoul" is the trip's own.
    several = sum(piece.tag == "nights" for piece in pieces) > 1
    paused = {"layover", "stop"} & {*tags_beside(pieces, at, -1, _CUE_STOPS), neighbour_tag(pieces, later, 1)}
    return (
        later if several or (cue == "via" and paused) or neighbour_tag(pieces, later, 1) == "then" else None
    )


def _destination(pieces: Sequence[Piece], stops: Sequence[Stop]) -> Stop | None:
    aimed = [stop for stop in stops if stop.cue == "to"]
    if ruled := [stop for stop in aimed if stop.ruled]:
        return next((stop for stop in reversed(ruled) if not _onward(pieces, stop, stops)), ruled[0])
    has_origin = any(stop.cue in ("from", "was", "depart") or (stop.cue and not stop.ruled) for stop in stops)
    homing = any(piece.tag == "resident" for piece in pieces)
    starts = {first.at for first, second in pairwise(stops) if second.chained}
    if any(stop.ruled for stop in stops):  # in "to our cabin in ..." the unknown words are no rival
        aimed = [stop for stop in aimed if _is_certain(pieces[stop.at])]
    home = next((stop for stop in stops if stop.ruled and stop.cue == "live"), None)
    if home and aimed and any(piece.tag in ("back", "resident") for piece in pieces[aimed[-1].at :]):
        return home  # "I live in A, drove to B, back on Sunday"
    for stop in reversed(stops):
        if stop.ruled and stop.at not in starts and stop.cue in ("", "in", "stay", "live"):
            follows = len(stops) > 1 and neighbour_tag(pieces, stop.at, -1) == "then"
            said = stop.cue == "stay" or has_origin or follows or (homing and stop.cue == "live")
            # "I live in A, flying to B" leaves A, whether or not B has rules.
            if said and not (aimed and stop.cue != "stay") and "also" not in tags_beside(pieces, stop.at, -1):
                return stop
    aimed = [stop for stop in aimed if pieces[stop.at - 1].tag != "dash" or not stop.region]
    return next((stop for stop in reversed(aimed) if not _onward(pieces, stop, stops)), None)


def _is_stray(pieces: Sequence[Piece], stop: Stop, goal: Stop) -> bool:
    """Whether words that could be one more origin are likelier a verb, or a spot at the destination."""
    if stop.cue not in ("", "to", "in"):
        return False
    between = [piece.text.lower() for piece in pieces[stop.at + 1 : goal.at]]
    if between in (["in"], ["at"], ["near"], ["college", "in"], ["university", "in"]):
        return True
    if pieces[stop.at - 1].text.lower() == "at" and not _is_certain(pieces[stop.at]):
        return True
    beside = [at for step in (-1, 1) if (at := neighbour(pieces, stop.at, step)) is not None]
    listed = any(
        pieces[at].text == "," or pieces[at].tag in ("and", "then", "dash", "place") for at in beside
    )
    starts = neighbour_tag(pieces, stop.at, 1) in _LINKS and all(piece.tag != "from" for piece in pieces)
    named = not pieces[stop.at].text.islower() or starts
    return not (_is_certain(pieces[stop.at]) or listed or named or stop.nights_at is not None)


def _is_certain(piece: Piece) -> bool:
    return piece.lookup is not None and likeliest(piece.lookup) is not None and not piece.lookup.similar


def _onward(pieces: Sequence[Piece], stop: Stop, stops: Sequence[Stop]) -> bool:
    """Whether this is the way home again, as in "A to B and back to A"."""
    earlier = [other for other in stops if other.at < stop.at]
    homeward = "back" in tags_beside(pieces, stop.at, -1, _CUE_STOPS) or (
        len(earlier) > 1 and pieces[stop.at].text == pieces[earlier[0].at].text
    )
    return homeward and any(other.cue == "to" and other.ruled for other in earlier)


def _about_origins(pieces: Sequence[Piece], stops: Sequence[Stop], is_destination: IsDestination) -> bool:
    """Whether places with no direction of their own must be origins: "also Manila", "not Tokyo, Osaka"."""
    denied = [likeliest(piece.lookup) for piece in pieces if piece.tag == "denied"]
    return (
        any(piece.tag == "also" for piece in pieces)
        or [piece.tag for piece in pieces[:1]] == ["and"]
        or any(place and not is_destination(place) for place in denied)
        or any(stop.cue in ("from", "was", "via") for stop in stops)
    )


def _part(
    pieces: Sequence[Piece], stop: Stop, stops: Sequence[Stop], goal: Stop | None, *, directed: bool
) -> str:
    if stop is goal:
        return "destination"
    if stop.cue == "via":
        return "via"
    if goal is None:
        added = "also" in tags_beside(pieces, stop.at, -1)
        unsure = stop.cue in ("", "to") and not directed
        return (
            "undirected"
            if unsure or (stop.ruled and stop.cue in ("in", "live", "listed") and not added)
            else "origin"
        )
    following = next((other for other in stops if other.at > stop.at), None)
    leads_on = following is not None and following.chained
    again = ("live", "to", "stay", "", "in", "depart") if stop.at > goal.at else ("live", "to")
    if stop.ruled and stop.region == goal.region and not leads_on and stop.cue in again:
        return "repeat"
    if stop.at < goal.at:
        return "via" if stop.chained and leads_on and stop.nights_at is None else "origin"
    return _after_destination(pieces, stop, stops, goal)


def _after_destination(pieces: Sequence[Piece], stop: Stop, stops: Sequence[Stop], goal: Stop) -> str:
    if stop.cue not in ("to", ""):
        return "origin"
    if any(pieces[other.at].text == pieces[stop.at].text for other in stops if other.at < stop.at):
        return "repeat"
    later = not {"then", "back"}.isdisjoint(tags_beside(pieces, stop.at, -1, ("place", "break")))
    unknown = stop.cue == "to" and not stop.region
    return (
        "unread" if unknown or (later and stop.cue == "to") or (stop.chained and goal.chained) else "origin"
    )
