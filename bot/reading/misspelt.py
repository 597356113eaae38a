"""Decides which unknown words were meant as places, so that they are asked about and not lost."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import groupby

from bot.reading import phrases
from bot.reading.clauses import neighbour_tag, tags_beside
from bot.reading.tokens import Find, Piece
from bot.reading.words import plain

MAX_FUZZY_LOOKUPS = 6
MIN_LIKENESS = 0.75
_ALWAYS_PLACES = ("from", "via", "arrow")
_OFTEN_PLACES = (
    "to",
    "in",
    "was",
    "live",
    "layover",
    "arrive",
    "arrived",
    "depart",
    "stay",
    "also",
    "denied",
)
_PEOPLE_ENDINGS = ("er", "n", "ian", "anian")
_BEING = ("i'm", "im", "am", "we're", "are", "is", "a", "an")
_NATIONALITY_ENDINGS = ("an", "ans", "ese", "ish", "ino", "ina", "orro", "ch", "i")
_LINKS = ("to", "arrow", "dash")


def with_misspelt_places(pieces: Sequence[Piece], find: Find) -> list[Piece]:
    """Join each run of unknown words into one piece: a place if it stands where one would."""
    runs = [list(run) for _, run in groupby(pieces, lambda piece: piece.tag in ("word", "place") or object())]
    outline = [run[0] for run in runs]
    fuzzy_lookups = 0

    def as_place(run: Sequence[Piece]) -> Piece:
        nonlocal fuzzy_lookups
        fuzzy_lookups += 1
        text = " ".join(piece.text for piece in run)
        return Piece("place", text, find(text, fuzzy_lookups <= MAX_FUZZY_LOOKUPS))

    settled: list[Piece] = []
    for index, run in enumerate(runs):
        tags = {piece.tag for piece in run}
        need = _need(outline, index) if tags <= {"word", "place"} else ""
        if "word" not in tags:
            settled += [_unless_stray(run[0])] if len(run) == 1 and need == "no" else run
            continue
        if len(run) == 1 and (home := _home_of(run[0], find)):
            settled += [Piece("live", ""), home]
            continue
        whole = as_place(run) if need != "no" else None
        if whole and ((need == "yes" and "place" not in tags) or _resembles(whole)):
            settled.append(whole)
            continue
        if neighbour_tag(outline, index, -1) in ("to", "in") and _ends_with_its_state(run):
            settled += [Piece("word", " ".join(piece.text for piece in run[:-1])), run[-1]]
            continue
        for tag, group in groupby(run, lambda piece: piece.tag):
            part = list(group)
            settled += part if tag == "place" else [Piece("word", " ".join(piece.text for piece in part))]
    return settled


def _home_of(word: Piece, find: Find) -> Piece | None:
    """The state whose people a word names: "Oregonian", "Alaskan"."""
    for ending in _PEOPLE_ENDINGS:
        name = word.text.removesuffix("s").removesuffix(ending)
        if len(name) > 3 and word.text.removesuffix("s").endswith(ending):
            lookup = find(name, False)
            if lookup.match and lookup.match.kind == "state":
                return Piece("place", name, lookup)
    return None


def _need(outline: Sequence[Piece], index: int) -> str:
    """Whether the words here are a place: "yes", "if similar" to one, or "no" unless they name one exactly."""
    before, after = neighbour_tag(outline, index, -1), neighbour_tag(outline, index, 1)
    capital = not outline[index].text[:1].islower()
    of_test = not phrases.TEST.isdisjoint(tags_beside(outline, index, -1))
    links = after in _LINKS and neighbour_tag(outline, index + 1, 1) in ("place", "word")
    listed = before in ("and", "then", "dash") and neighbour_tag(outline, index - 1, -1) in ("place", "word")
    if not capital and outline[index].tag == "word" and outline[index].text.endswith(("ally", "ely", "tly")):
        return "no"  # an adverb
    if not capital and index and plain(outline[index - 1].text) in (*phrases.DETERMINERS, "been"):
        return "no"  # "in a tent", "been careful"
    if outline[index].tag == "word" and _describes_traveler(outline, index):
        return "no"
    if not capital and after == "in" and neighbour_tag(outline, index + 1, 1) == "place":
        return "no"  # "the beach in ..."
    if links and not listed and not before and any(piece.tag == "from" for piece in outline[index:]):
        return "if similar"  # in "Seconded to A from B" the origin is still to come
    if before in _ALWAYS_PLACES and not of_test:
        return "yes"
    if before in ("to", "was", "in") and outline[index - 1].tag == before and not of_test:
        return "yes"
    if links or listed:
        return "yes" if capital or not index or (links and listed) else "if similar"
    alone = all(piece.tag in ("break", "fix", "no") for at, piece in enumerate(outline) if at != index)
    goal = neighbour_tag(outline, index, 1, ()) == "from"
    return "if similar" if before in _OFTEN_PLACES or goal or alone or (capital and index) else "no"


def _describes_traveler(outline: Sequence[Piece], index: int) -> bool:
    """As in "paddling to ..." or "I'm Korean"."""
    word, lead = plain(outline[index].text), plain(outline[index - 1].text) if index else ""
    if word.endswith("ing") and neighbour_tag(outline, index, 1) == "to":
        return neighbour_tag(outline, index, -1) not in _ALWAYS_PLACES
    return lead in _BEING and word.endswith(_NATIONALITY_ENDINGS)


def _ends_with_its_state(run: Sequence[Piece]) -> bool:
    """As in "Lake Willoughby Ohio", where the part that names a town elsewhere is no place."""
    state = run[-1].lookup and run[-1].lookup.match
    return bool(state and state.kind == "state" and not (run[0].lookup and run[0].lookup.match))


def _resembles(piece: Piece) -> bool:
    """Nearly any word is a little like some place, so one that need not be a place must be very like it."""
    if piece.lookup is None or piece.lookup.match:
        return piece.lookup is not None
    names = (name for place in piece.lookup.candidates for name in (place.name, place.name.split(",")[0]))
    text = plain(piece.text)
    return any(SequenceMatcher(None, text, plain(name)).ratio() >= MIN_LIKENESS for name in names)


def _unless_stray(piece: Piece) -> Piece:
    """Most short words are some airport's code, and many longer ones some town's name."""
    if piece.lookup is None or not piece.text.islower():
        return piece
    places = (piece.lookup.match,) if piece.lookup.match else piece.lookup.candidates
    return Piece("word", piece.text) if all(place.kind == "airport" for place in places) else piece
