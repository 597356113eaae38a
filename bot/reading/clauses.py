"""Looks around a piece of a line, and settles what each "not" denies."""

from collections.abc import Container, Iterator, Sequence

from bot.reading import phrases
from bot.reading.tokens import Piece

JOINTS = ("break", "and", "then")
_DENIABLE = ("place", "date", "nights", "number", "resident", *phrases.TRANSPORT)
_MOVES = ("change", "changed", "switch", "moved", "pushed", "delayed", "postponed", "rescheduled", "rebooked")
_SEE_THROUGH = ("filler", "from", "to", "in", "was", "stay", "live", "arrive", "via")


def outward(pieces: Sequence[Piece], index: int, step: int, stops: Container[str] = JOINTS) -> Iterator[int]:
    """The positions on one side of a piece, nearest first, up to the end of its clause."""
    index += step
    while 0 <= index < len(pieces) and pieces[index].tag not in stops:
        yield index
        index += step


def tags_beside(pieces: Sequence[Piece], index: int, step: int, stops: Container[str] = JOINTS) -> list[str]:
    return [pieces[at].tag for at in outward(pieces, index, step, stops)]


def neighbour(
    pieces: Sequence[Piece], index: int, step: int, skip: Container[str] = ("filler",)
) -> int | None:
    return next((at for at in outward(pieces, index, step, ()) if pieces[at].tag not in skip), None)


def neighbour_tag(pieces: Sequence[Piece], index: int, step: int, skip: Container[str] = ("filler",)) -> str:
    at = neighbour(pieces, index, step, skip)
    return "" if at is None else pieces[at].tag


def _without_changed(pieces: Sequence[Piece]) -> list[Piece]:
    """In "change A to B" the A is taken back, and the "to" is no direction."""
    pieces = list(pieces)
    for index, piece in enumerate(pieces):
        verb = piece.text.lower()
        at = neighbour(pieces, index, 1, ("filler", "from", "air", "arrive")) if verb in _MOVES else None
        if at is None or at + 2 >= len(pieces):
            continue
        old, link, new = pieces[at : at + 3]
        # "Moved from A to B" and "change my flight from A to B" may each be a route.
        plain = verb == "change" and at == neighbour(pieces, index, 1, ("filler", "from"))
        if (
            old.tag == new.tag
            and old.tag in (_DENIABLE if plain else ("date",))
            and link.tag in ("to", "until")
        ):
            pieces[at : at + 2] = Piece("denied", old.text, old.lookup), Piece("filler", link.text)
    return pieces


def without_others_homes(pieces: Sequence[Piece]) -> list[Piece]:
    """Neither "my son lives in A" nor "moving my son to A" says where the traveler lives."""
    pieces = list(pieces)
    for index, piece in enumerate(pieces):
        if piece.tag == "live" and neighbour_tag(pieces, index, -1) == "someone":
            pieces[index] = Piece("in", piece.text)
        elif piece.text.lower() == "moving" and neighbour_tag(pieces, index, 1) == "someone":
            pieces[index] = Piece("filler", piece.text)
    return pieces


def with_way_home(pieces: Sequence[Piece]) -> list[Piece]:
    """After "A to B on Monday", "flying home Friday" is the return and says nothing of living in B."""
    pieces = list(pieces)
    for index, piece in enumerate(pieces):
        if piece.text.lower().endswith("home") and neighbour_tag(pieces, index, 1) == "date":
            earlier = {other.tag for other in pieces[:index]}
            if {"date", "place"} <= earlier and earlier.isdisjoint(
                {"was", "live", "resident", "depart", *phrases.TEST}
            ):
                pieces[index] = Piece("back", piece.text)
    return pieces


def without_denied(pieces: Sequence[Piece]) -> list[Piece]:
    """Retag what "not" takes back ("not Tokyo", "not flying") as denied. A test's denial is left in place."""
    pieces = _without_changed(pieces)
    for index, piece in enumerate(pieces):
        at = neighbour(pieces, index, 1, _SEE_THROUGH) if piece.tag in ("not", "no") else None
        if at is None or pieces[at].tag not in (_DENIABLE if piece.tag == "not" else phrases.TRANSPORT):
            continue
        if piece.tag == "no" and pieces[at].text.lower().endswith("ing"):  # "no driving" may be "no, driving"
            pieces[at] = Piece("number", f"{piece.text} {pieces[at].text}")
        else:
            text = " ".join(part.text for part in pieces[index : at + 1])
            pieces[at] = Piece("denied", text, pieces[at].lookup)
        pieces[index:at] = [Piece("filler", "")] * (at - index)
    return pieces
