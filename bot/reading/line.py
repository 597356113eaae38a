"""Reads a whole trip, or a correction to one, from a line of English."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from functools import cache
from unicodedata import normalize

from bot.reading.answers import Transport
from bot.reading.clauses import neighbour_tag, with_way_home, without_denied, without_others_homes
from bot.reading.misspelt import with_misspelt_places
from bot.reading.nights import read_nights
from bot.reading.phrases import TAGS
from bot.reading.route import IsDestination, Route, read_route
from bot.reading.shifts import read_shift
from bot.reading.statement import Hints, Mention, Reading
from bot.reading.swabs import read_swab
from bot.reading.timing import read_timing
from bot.reading.tokens import Find, Piece, cut, is_airport
from bot.reading.words import vocabulary

__all__ = ["MAX_LINE_LENGTH", "Mention", "Reading", "read_line"]

MAX_LINE_LENGTH = 500
# Only a car can earn an exemption, so a trip made in several ways is not one by car.
_STRICTEST_FIRST: tuple[Transport, ...] = ("air", "train", "bus", "car")
_STAYS = {"was", "live", "stay", "in"}
_REMOVING = ("remove", "delete", "skip", "never")
_ABOUT_A_PLACE = vocabulary(
    "tier tiers schools open reopen reopened camping hiking wedding funeral conference hotel airbnb"
)
_LONGER = (
    r"\b(?:more|extra|another|additional) (?:night|day|week)|\bextend|\bstay(?:ing)? (?:\w+ ){0,2}longer"
)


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
    if shift := read_shift(text):
        return Reading(shift=shift)
    find = cache(find)
    pieces = without_denied(with_misspelt_places(cut(text, today, find), find))
    pieces = with_way_home(without_others_homes(pieces))
    tags = {piece.tag for piece in pieces}
    # A phrase such as "driving home" also says how.
    tags |= {TAGS.get(piece.text.lower().split()[0], "") for piece in pieces if piece.tag == "resident"} & {
        *_STRICTEST_FIRST
    }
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
        by=next((way for way in _STRICTEST_FIRST if way in tags), None) or _between_airports(pieces, route),
        test=test,
        test_kind=None if test == "none" else kind,
        tested=timing.tested,
        result_on=timing.result_on,
        loose_dates=timing.loose,
        hints=_hints(pieces, route)._replace(
            sets_off=timing.sets_off,
            stay_changed=nights is None and (bool(unused) or _changes_stay(pieces)),
            maybe_positive=test == "unclear" and "positive" in tags,
        ),
    )
    unread = timing.unread | unused | {at for at, part in route.parts.items() if part == "unread"}
    return replace(
        reading, unread=_unread(pieces, unread, replaced=bool(route.parts) and "there" not in text.lower())
    )


def _between_airports(pieces: Sequence[Piece], route: Route) -> Transport | None:
    ends = {part for at, part in route.parts.items() if is_airport(pieces[at])}
    return "air" if {"origin", "destination"} <= ends else None


def _hints(pieces: Sequence[Piece], route: Route) -> Hints:
    def mentions(found: Iterable[Piece]) -> tuple[Mention, ...]:
        return tuple(Mention(piece.text, piece.lookup) for piece in found if piece.lookup)

    tags = [piece.tag for piece in pieces]
    words = {piece.text.lower() for piece in pieces}
    cues = {route.cues[at] for at, part in route.parts.items() if part in ("origin", "undirected")}
    return Hints(
        corrects="fix" in tags or tags[:2] == ["no", "break"],
        only=any(
            piece.text.lower() in ("only", "just") and neighbour_tag(pieces, at, 1, ("in", "from")) == "place"
            for at, piece in enumerate(pieces)
        ),
        connects=not words.isdisjoint(("only", "just", "actually")),
        stayed=bool(cues)
        and (cues <= _STAYS or "someone" in tags)
        and words.isdisjoint(("instead", "i meant", "i mean")),
        visitor=any(
            p.tag == "denied" and re.search(r"\b(?:live|resident|local)", p.text.lower()) for p in pieces
        ),
        removes=any(p.tag == "denied" and p.lookup and p.text.lower().startswith(_REMOVING) for p in pieces),
        about_place=not words.isdisjoint(_ABOUT_A_PLACE),
        denied=mentions(piece for piece in pieces if piece.tag == "denied"),
        homes=mentions(pieces[at] for at, cue in route.cues.items() if cue == "live"),
    )


def _changes_stay(pieces: Sequence[Piece]) -> bool:
    said = " ".join(piece.text for piece in pieces).lower()
    denied = any(p.tag == "denied" and re.search(r"\b(?:night|day|week)s?$", p.text.lower()) for p in pieces)
    bare_number = {piece.tag for piece in pieces} - {"filler", "break", "no"} == {"fix", "number"}
    return denied or bare_number or re.search(_LONGER, said) is not None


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
            or (
                piece.tag == "denied"
                and piece.lookup
                and not replaced
                and not piece.text.lower().startswith(_REMOVING)
            )
        )
    )
