"""Reads a message as a question, or as a statement and the words left over. Reading changes nothing."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from difflib import SequenceMatcher
from functools import cache

from bot.reading.grammar import Grammar, fold, grammars, tidy
from bot.reading.question import Question, as_question
from bot.reading.route import PLACE_TOPICS, read_route
from bot.reading.sentence import Piece, Sentence
from bot.reading.spotting import PLACE, Span, Spotter, likeliest
from bot.reading.statement import Context, Mention, Statement
from bot.reading.swabs import read_swab
from bot.reading.timing import Timing
from data.places import Lookup

MAX_LINE_LENGTH = 500
MAX_GUESSES = 6
MIN_LIKENESS = 0.75
# Only a car can earn an exemption, so a trip made in several ways is not one by car.
STRICTEST_FIRST = ("air", "sea", "train", "bus", "car")


def read(text: str, context: Context) -> Question | Statement:
    """In the language that leaves least unread. A text that is too long is not read at all."""
    typed, context = tidy(text), replace(context, find=cache(context.find))
    if max(len(text), len(typed)) > MAX_LINE_LENGTH:
        return Statement(unread=(text,))
    readings: list[tuple[Sentence, Statement]] = []
    for grammar in grammars(fold(typed), context.language):
        readings.append(_read_in(grammar, typed, context))
        if not readings[-1][1].unread:
            break
    if not readings:
        return Statement(unread=(typed,))
    sentence, statement = min(
        readings, key=lambda one: sum(span.end - span.start for span in one[0].unread())
    )
    return as_question(sentence, statement) if sentence.has("asks") or sentence.has("supposes") else statement


def _read_in(grammar: Grammar, typed: str, context: Context) -> tuple[Sentence, Statement]:
    spans = Spotter(typed, grammar, context).spans()
    sentence = Sentence(typed, spans, grammar)
    _words(sentence)
    guesses = list(_misspelt_places(sentence, spans, context))
    sentence = Sentence(typed, [*spans, *guesses], grammar)
    sentence.marks |= {"unsure"} if guesses else set()
    return sentence, _statement(sentence, context)


def _words(sentence: Sentence) -> Statement:
    """What needs no place or date to be understood."""
    ways, (test, kind) = sentence.said("by"), read_swab(sentence)
    sentence.said("small")
    for word in ("linking", "chatter"):
        unread = sentence.unread()
        sentence.said(word)
        sentence.marks |= {word} if sentence.unread() != unread else set()
    return Statement(
        by=next((way for way in STRICTEST_FIRST if way in ways), None), test=test, test_kind=kind
    )


def _statement(sentence: Sentence, context: Context) -> Statement:
    said = _words(sentence)
    route = read_route(sentence, context)
    timing = Timing(sentence, context, route)
    said = timing.with_facts(timing.with_stay(timing.with_dates(said)))
    ends = [likeliest(piece.lookup) for piece in (*route.origins[:1], route.destination) if piece]
    if [place and place.kind for place in ends] == ["airport", "airport"]:
        said = replace(said, by="air")
    if said.test in (None, "unclear") and said.result_on and said.result_on[0].day > context.today:
        said = replace(said, test="pending")
    if sentence.having(PLACE) and sentence.grammar.fits("only_places", sentence.text):
        sentence.marks.add("bare")
    unread = tuple(dict.fromkeys(sentence.typed[span.start : span.end] for span in sentence.unread(apart=2)))
    if sentence.grammar.regex("ill").search(fold(" ".join(unread))):
        sentence.marks.add("ill")
    return replace(
        said,
        destination=route.destination.mention if route.destination else None,
        visits=_mentions(route.visits),
        origins=_mentions(route.origins),
        via=_mentions(route.via),
        denied=_mentions(sentence.having(PLACE, "denied")),
        resident="resident" in sentence.marks and "visitor" not in sentence.marks,
        unread=unread,
        marks=frozenset(sentence.marks),
    )


def _mentions(pieces: Iterable[Piece]) -> tuple[Mention, ...]:
    return tuple(dict.fromkeys(piece.mention for piece in pieces))


def _misspelt_places(sentence: Sentence, spans: list[Span], context: Context) -> Iterator[Span]:
    """Unknown words that stand where a place would, so that they are asked about and not lost."""
    unread = [span for span in sentence.unread() if sentence.typed[span.start].isalpha()][:MAX_GUESSES]
    trial = Sentence(sentence.typed, [*spans, *unread], sentence.grammar) if unread else sentence
    places = [likeliest(piece.lookup) for piece in sentence.having(PLACE)]
    has_destination = context.destination or any(place and context.destination_of(place) for place in places)
    listing = context.topic in PLACE_TOPICS and bool(places) and trial.grammar.fits("places", trial.text)
    for piece in trial.having(PLACE):
        name, is_source = piece.typed, listing or piece.role in ("origin", "stayed", "home", "via", "start")
        if (
            likeliest(piece.lookup)
            or trial.text == PLACE
            or name.count(" ") > 2
            or (has_destination and not is_source)
        ):
            continue
        code = context.find(name.upper(), False) if len(name) <= 3 and piece.role else Lookup()
        lookup = code if likeliest(code) else context.find(name, True)
        names = (part for place in lookup.candidates for part in (place.name, place.name.split(",")[0]))
        alike = any(SequenceMatcher(None, fold(name), fold(part)).ratio() >= MIN_LIKENESS for part in names)
        place = likeliest(lookup) if alike or not lookup.similar else None
        named = listing or (not name.islower() and piece.role != "start")
        if (place or named) if is_source else (place and context.destination_of(place)):
            yield from (
                span._replace(lookup=lookup)
                for span in unread
                if sentence.typed[span.start : span.end] == name
            )
