"""Which of a sentence's places is the destination, and which are origins. A lost origin can lighten a plan."""

from typing import NamedTuple

from bot.reading.sentence import Piece, Sentence
from bot.reading.spotting import LENGTH, PLACE, likeliest
from bot.reading.statement import Context, Destination
from data.places import lineage

PLACE_TOPICS = ("from", "finer", "which")
_GOALS = ("goal", "home_to", "back_to")
_SOURCES = ("origin", "start", "stayed", "back_from")
_UNDIRECTED = ("visit", "")


class Route(NamedTuple):
    destination: Piece | None
    visits: list[Piece]
    origins: list[Piece]
    via: list[Piece]


def _rules_at(piece: Piece, context: Context) -> Destination | None:
    """The one destination that a place can lie in. Only after "to" may that be other than its likeliest meaning."""
    lookup = piece.lookup
    meanings = [lookup.match] if lookup.match else lookup.candidates[: None if piece.role in _GOALS else 1]
    found = {context.destination_of(place) for place in meanings[: 1 if lookup.similar else None]} - {None}
    return context.destination if context.destination in found else found.pop() if len(found) == 1 else None


def _candidates(sentence: Sentence, context: Context) -> list[Piece]:
    """The places that may be the destination: those that the sentence goes to, or else those that it implies."""
    ruled = [piece for piece in sentence.having(PLACE) if _rules_at(piece, context)]
    held = [piece for piece in ruled if _rules_at(piece, context) == context.destination]
    if goals := [
        one for one in ruled if one.role in _GOALS or (one.role == "onward" and not context.destination)
    ]:
        return goals
    more_is_said = len(sentence.pieces) > len(sentence.having(PLACE)) or bool(
        sentence.having(PLACE, *_SOURCES)
    )
    if context.destination:
        if context.topic in PLACE_TOPICS:
            return [piece for piece in held if piece.role == "home" and not context.destination.visited]
        named = [
            one for one in ruled if one.role in _UNDIRECTED and one not in held and _is_whole(one, context)
        ]
        replaces = (
            "corrects" in sentence.marks or (more_is_said and not context.topic)
        ) and "adds" not in sentence.marks
        if named and replaces and not any(one.role == "denied" for one in held):
            sentence.marks.add("unsure")
        return named if named and replaces else [one for one in held if one.role not in (*_SOURCES, "denied")]
    if sentence.having(PLACE, "goal"):
        more_is_said &= not sentence.having(PLACE, "origin", "start")
    implied = [one for one in ruled if one.role in ("visit", "via") or (not one.role and more_is_said)]
    elsewhere = len(sentence.having(PLACE)) > 1 or "homebound" in sentence.marks
    return implied or [one for one in ruled if one.role == "home" and elsewhere]


def _is_whole(piece: Piece, context: Context) -> bool:
    """A destination's own name, and not a town in it."""
    place, rules = piece.lookup.match, _rules_at(piece, context)
    return bool(place and rules and place.area == rules.area and place.kind not in ("town", "airport"))


def _destination(sentence: Sentence, context: Context) -> Piece | None:
    candidates = _candidates(sentence, context)
    if not candidates:
        # It may have no rules; but "to Manila", alone, is not enough to give up a destination.
        goals = sentence.having(PLACE, "goal")
        return (
            goals[-1]
            if goals and (not context.destination or sentence.having(PLACE, "origin", "start"))
            else None
        )
    rules = {piece: _rules_at(piece, context) or Destination("") for piece in candidates}
    chosen = min(candidates, key=lambda piece: (rules[piece] != context.destination, rules[piece].visited))
    first = likeliest(chosen.lookup)
    if len({*rules.values()}) > 1 or not (first and context.destination_of(first)):
        sentence.marks.add("unsure")
    return chosen


def read_route(sentence: Sentence, context: Context) -> Route:
    destination = _destination(sentence, context)
    rules = _rules_at(destination, context) if destination else None
    places = [piece for piece in sentence.having(PLACE) if piece.role != "denied"]
    inside = [
        one for one in places if rules and _rules_at(one, context) == rules and one.role not in _SOURCES
    ]
    outside = [one for one in places if one not in inside and one is not destination]
    if any(piece.role in ("home", "home_to") for piece in inside):
        sentence.marks.add("resident")
    homebound = "homebound" in sentence.marks and not sentence.having(PLACE, "origin", "start")
    if homebound or any(one.role == "back_to" for one in inside) or sentence.having(PLACE, "back_from"):
        sentence.marks.add("homeward")
    # Time spent at a connection makes it a stay.
    stops = [other for length in sentence.having(LENGTH, "spent") for other in length.beside]
    via = [
        one for one in outside if one.role == "via" and one not in stops and "stopped" not in sentence.marks
    ]
    origins = [one for one in outside if one not in via and _is_origin(sentence, one, destination, context)]
    if rules and any(_rules_at(one, context) != rules for one in origins):
        inside += [one for one in origins if _rules_at(one, context) == rules and not rules.visited]
        origins = [one for one in origins if _rules_at(one, context) != rules]
    if any(piece.role in ("origin", "start") for piece in origins):
        sentence.marks.add("from")
    elif any(piece.role in ("stayed", "home", "back_from") for piece in origins):
        sentence.marks.add("stay")
    return Route(destination, inside, origins, via)


def _is_origin(sentence: Sentence, piece: Piece, destination: Piece | None, context: Context) -> bool:
    if piece.role in (*_GOALS, "onward"):
        sentence.marks.add("unsure")
        later = piece.at > destination.at if destination else piece.role != "goal"
        if later and piece.role == "home_to":
            sentence.marks.discard("resident")
        return not later
    told = sentence.having(PLACE, *(("origin",) if piece.role == "start" else ("origin", "start")))
    place = piece.lookup.match
    if piece.role in ("start", *_UNDIRECTED) and told and not any(one.kind == LENGTH for one in piece.beside):
        # The origin is told elsewhere, and many an everyday word is also some town's name.
        sentence.marks.add("unsure")
        if not (place and (not piece.typed.islower() or len(lineage(place.area)) < 3)):
            sentence.pass_over(piece)
            return False
    return True
