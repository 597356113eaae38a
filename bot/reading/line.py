"""Reads a whole trip, or a correction to one, from a line of English."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import cache
from unicodedata import normalize

from bot.reading.answers import Transport
from bot.reading.clauses import neighbour_tag, without_denied
from bot.reading.misspelt import with_misspelt_places
from bot.reading.nights import read_nights
from bot.reading.pieces import Find, Piece, cut
from bot.reading.reading import Mention, Reading
from bot.reading.route import IsDestination, read_route
from bot.reading.swabs import read_swab
from bot.reading.timing import read_timing

__all__ = ["MAX_LINE_LENGTH", "Mention", "Reading", "read_line"]

MAX_LINE_LENGTH = 500
# Only a car can earn an exemption, so a trip made in several ways is not one by car.
_STRICTEST_FIRST: tuple[Transport, ...] = ("air", "train", "bus", "car")


def read_line(
    text: str,
    today: date,
    find: Find,
    *,
    is_destination: IsDestination,
    arrive: date | None = None,
    language: str = "en",
) -> Reading:
    """Everything that the line says. One that is too long is not read at all, and comes back as `unread`.

    `find(text, fuzzy)` looks a place up, `is_destination` says whether a place has entry rules, and
    `arrive` is an arrival given earlier.
    """
    if len(text) > MAX_LINE_LENGTH or len(normalize("NFKC", text)) > MAX_LINE_LENGTH:
        return Reading(unread=(text,))
    find = cache(find)
    pieces = without_denied(with_misspelt_places(cut(text, today, find), find))
    tags = {piece.tag for piece in pieces}
    route = read_route(pieces, is_destination)
    test, kind = read_swab(pieces)
    timing = read_timing(pieces, route, today, arrive, language, has_test=test != "none")
    if test == "unclear" and timing.result_on and timing.result_on[0].day > today and "doubt" not in tags:
        test = "pending"
    nights, unused = read_nights(pieces, route, timing)

    def places(part: str) -> tuple[Mention, ...]:
        found = (pieces[at] for at, given in route.parts.items() if given == part)
        return tuple(dict.fromkeys(Mention(piece.text, piece.lookup) for piece in found if piece.lookup))

    reading = Reading(
        destination=next(iter(places("destination")), None),
        origins=places("origin"),
        via=places("via"),
        undirected=places("undirected"),
        adds=bool(places("origin")) and ("also" in tags or pieces[0].tag == "and"),
        arrive=timing.arrive,
        nights=nights,
        resident=route.resident or _resident(pieces),
        leave=timing.leave,
        by=next((way for way in _STRICTEST_FIRST if way in tags), None),
        test=test,
        test_kind=None if test == "none" else kind,
        tested=timing.tested,
        result_on=timing.result_on,
        loose_dates=timing.loose,
    )
    unread = timing.unread | unused | {at for at, part in route.parts.items() if part == "unread"}
    return replace(
        reading, unread=_unread(pieces, unread, replaced=bool(route.parts) and "there" not in text.lower())
    )


def _resident(pieces: Sequence[Piece]) -> bool:
    """The word in "Tokyo resident" belongs to its place, and the route has judged it."""
    return any(
        piece.tag == "resident"
        and not ("resident" in piece.text.lower() and neighbour_tag(pieces, at, -1, ()) == "place")
        for at, piece in enumerate(pieces)
    )


def _unread(pieces: Sequence[Piece], unused: frozenset[int], *, replaced: bool) -> tuple[str, ...]:
    return tuple(
        dict.fromkeys(
            piece.text
            for at, piece in enumerate(pieces)
            if at in unused
            or piece.tag in ("word", "number", "vague")
            or (piece.tag == "denied" and piece.lookup and not replaced)
        )
    )
