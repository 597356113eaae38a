"""What a whole line says of a test, clause by clause."""

from collections.abc import Sequence
from itertools import groupby, pairwise

from bot.reading import phrases
from bot.reading.clauses import JOINTS
from bot.reading.results import Kind, Result
from bot.reading.tokens import Piece

# Any of these beside "negative" means that the traveler may not hold such a result.
_UNSETTLING = {"not", "no", "wish", "someone", "word", "denied"}


def read_swab(pieces: Sequence[Piece]) -> tuple[Result | None, Kind | None]:
    clauses = [
        [_tag(piece) for piece in run] for _, run in groupby(pieces, lambda piece: piece.tag in JOINTS)
    ]
    about = [tags for tags in clauses if not phrases.TEST.isdisjoint(tags)]
    if not about:
        return None, None
    kinds = {_kind(tags) for tags in about}
    kind: Kind | None = "antigen" if "antigen" in kinds else "pcr" if "pcr" in kinds else None
    states = {_state(tags) for tags in about}
    of_pcr = {_state(tags) for tags in about if _kind(tags) == "pcr"} - {None}
    if {"pcr", "antigen"} <= kinds and of_pcr and "positive" not in states:
        states, kind = (states - of_pcr or of_pcr, kind) if of_pcr == {"none"} else (of_pcr, "pcr")
    said = {piece.tag for piece in pieces}
    # A clause that is only a hedge ("negative, I think") qualifies its neighbour.
    hedged = any({"wish", "not"} & {*tags} and {*tags} <= {"wish", "not", "filler"} for tags in clauses)
    if "doubt" in said or (hedged and "negative" in states):
        return "unclear", kind
    if found := [state for state in states if state]:
        return found[0] if len(found) == 1 else "unclear", kind
    redated = any(one.tag in phrases.TEST and after.text.lower() == "was" for one, after in pairwise(pieces))
    correction = "fix" in said or redated or (kind and "date" not in said)
    return None if correction else "unclear", kind


def _tag(piece: Piece) -> str:
    """Whoever says "haven't done a PCR" has no test, while "wasn't a PCR" tells of another kind."""
    lacking = piece.tag == "not" and piece.text.lower().startswith(
        ("ha", "do", "did", "never", "ca", "could")
    )
    return "no" if lacking else piece.tag


def _kind(tags: list[str]) -> Kind | None:
    if "antigen" in tags and not _denies(tags, "antigen"):
        return "antigen"
    if "pcr" in tags:
        return "antigen" if _denies(tags, "pcr") else "pcr"
    return None


def _denies(tags: list[str], tag: str) -> bool:
    before = [other for other in tags[: tags.index(tag)] if other != "filler"]
    return before[-1:] == ["not"]


def _state(tags: list[str]) -> Result | None:
    said = set(tags)
    if "positive" in said:
        return "unclear" if said & {"not", "no", "negative", "someone"} else "positive"
    if "pending" in said:
        return "pending"
    if "negative" in said:
        return "unclear" if said & _UNSETTLING else "negative"
    if "untested" in said:
        return "none"
    if said & {"not", "no"} and not any(_denies(tags, kind) for kind in said & {"pcr", "antigen"}):
        return "pending" if "result" in said else "none"
    return None
