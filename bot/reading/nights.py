"""How long a line says the stay at the destination is. Too short a reading would be the lenient mistake."""

from collections.abc import Sequence

from bot.reading import phrases
from bot.reading.clauses import neighbour_tag, tags_beside
from bot.reading.route import Route
from bot.reading.timing import Timing
from bot.reading.tokens import Piece


def read_nights(pieces: Sequence[Piece], route: Route, timing: Timing) -> tuple[int | None, frozenset[int]]:
    """The nights, if the line settles them, and the positions of the lengths that it could not use."""
    lengths = [at for at, piece in enumerate(pieces) if piece.tag == "nights" and at not in route.elsewhere]
    stays = [at for at in lengths if not _measures_something_else(pieces, at)]
    if not stays:
        return None, frozenset()
    if any(_is_inexact(pieces, at) and not (timing.arrive and _is_return(pieces, at)) for at in stays):
        return None, frozenset(stays)
    counts = [pieces[at].nights for at in stays]
    between = {piece.tag for piece in pieces[stays[0] : stays[-1]]}
    nights = (
        counts[-1]
        if "fix" in between
        else sum(counts)
        if between & {"and", "then", "also", "place"}
        else max(counts)
    )
    if timing.arrive and timing.leave and (timing.leave[0].day - timing.arrive[0].day).days > nights:
        return None, frozenset(stays)
    return nights, frozenset()


def _measures_something_else(pieces: Sequence[Piece], at: int) -> bool:
    """As in "the last 14 days", "a 14 day quarantine", "results take 3 days" or "a month ago"."""
    before, after = neighbour_tag(pieces, at, -1), neighbour_tag(pieces, at, 1, ())
    of_test = not phrases.TEST.isdisjoint(tags_beside(pieces, at, -1) + tags_beside(pieces, at, 1)[:2])
    return (
        before in ("span", "was", "pending", "result", "layover", "stop")
        or after in ("span", "layover", "stop", "was")
        or (after in ("ago", "word") and of_test)
    )


def _is_return(pieces: Sequence[Piece], at: int) -> bool:
    """As in "and back 5 days later"."""
    later = [piece.text.lower() for piece in pieces[at + 1 : at + 2]] == ["later"]
    return later and neighbour_tag(pieces, at, -1) in ("back", "depart")


def _is_inexact(pieces: Sequence[Piece], at: int) -> bool:
    """As in "at least 3 nights", "another 2 nights" or "4 nights or more"."""
    before = neighbour_tag(pieces, at, -1)
    adds = before == "also" and not any(piece.tag == "nights" for piece in pieces[:at])
    more = any(
        piece.tag == "number" and neighbour_tag(pieces, other, 1, ()) == "ago"
        for other, piece in enumerate(pieces)
    )
    return adds or more or before == "inexact" or neighbour_tag(pieces, at, 1, ()) in ("ago", "inexact")
