"""Reads a message as a question, or as a statement and the words left over. Reading changes nothing."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from difflib import SequenceMatcher
from functools import cache

from bot.reading.answers import read_words
from bot.reading.grammar import Grammar, fold, grammars, tidy
from bot.reading.question import Question, as_question
from bot.reading.route import STARTS, STAYS, Route
from bot.reading.sentence import Piece, Sentence
from bot.reading.spotting import PLACE, Span, Spotter, likeliest
from bot.reading.statement import Context, Mention, Statement
from bot.reading.timing import Timing
from data.places import Lookup

MAX_LINE_LENGTH, MAX_GUESSES, MIN_LIKENESS = 500, 6, 0.75


def read(text: str, context: Context) -> Question | Statement:
    """In the language that leaves least unread. A text that is too long is not read at all."""
    typed, context = tidy(text), context._replace(find=cache(context.find))
    least = len(typed) + 1
    heard: Question | Statement = Statement(unread=(typed,))
    for grammar in grammars(fold(typed), context.language) if len(typed) <= MAX_LINE_LENGTH else ():
        sentence, said = _read_in(grammar, typed, context)
        if (unread := sentence.unread_letters) < least:
            heard, least = as_question(sentence, said) if "asks" in said.marks else said, unread
        if not least:
            break
    return heard


def _read_in(grammar: Grammar, typed: str, context: Context) -> tuple[Sentence, Statement]:
    spans = Spotter(typed, grammar, context).spans()
    said = read_words(sentence := Sentence(typed, spans, grammar))
    if guesses := list(_misspelt_places(sentence, spans, context)):
        said = read_words(sentence := Sentence(typed, spans + guesses, grammar))
    sentence.mark("bare", grammar.fits("only_places", sentence.text))
    timing = Timing(route := Route(sentence, context))
    said = timing.with_facts(timing.with_stay(timing.with_dates(said)))
    ends = [likeliest(piece.mention.lookup) for piece in (*route.origins[:1], route.goal) if piece]
    awaited = said.test in (None, "unclear") and any(one.day > context.today for one in said.result_on)
    unread = tuple(dict.fromkeys(sentence.unread(apart=2).values()))
    airport = any(
        one and one.kind == "airport" for one in (likeliest(p.span.lookup) for p in sentence.places())
    )
    sentence.mark("unsure", guesses or (airport and said.by == "car"))
    sentence.mark("negated", sentence.has("not"))
    sentence.mark("ill", grammar.regex("ill").search(fold(" ".join(unread))))
    return sentence, replace(
        said,
        destination=route.destination,
        without_rules=route.goal.mention.text if route.goal and not route.destination else "",
        origins=_mentions(route.there if route.destination and route.destination.visited else route.origins),
        via=_mentions(route.via),
        denied=_mentions(sentence.places("denied")),
        by="air" if [place and place.kind for place in ends] == ["airport"] * 2 else said.by,
        test="pending" if awaited else said.test,
        unread=unread,
        marks=frozenset(sentence.marks),
    )


def _mentions(pieces: Iterable[Piece]) -> tuple[Mention, ...]:
    return tuple(dict.fromkeys(piece.mention for piece in pieces))


def _misspelt_places(sentence: Sentence, spans: list[Span], context: Context) -> Iterator[Span]:
    """Unknown words that stand where a place would, so that they are asked about and not lost."""
    unread = [span for span, text in sentence.unread().items() if sentence.grammar.fits("a_name", fold(text))]
    trial = Sentence(sentence.typed, spans + unread[:MAX_GUESSES], sentence.grammar) if unread else sentence
    known = [place for piece in sentence.places() if (place := likeliest(piece.mention.lookup))]
    going = context.destination or any(map(context.destination_of, known))
    listing = context.topic == "from" and trial.grammar.fits("places", trial.text)
    for piece in (one for one in trial.places() if one.span in unread and trial.text != PLACE):
        name, source = piece.mention.text, listing or piece.role in (*STARTS, *STAYS, "home", "via")
        stem = sentence.grammar.without("people_of", fold(name))
        if stem != fold(name) and (home := context.find(stem, False)).match and home.match.kind == "state":
            yield Span(piece.span.start, piece.span.start + len(stem), PLACE, home)
            continue
        code = context.find(name.upper(), False) if len(name) <= 3 and piece.role else Lookup()
        lookup = code if likeliest(code) or (going and not source) else context.find(name, True)
        names = (fold(part) for place in lookup.candidates for part in (place.name, place.name.split(",")[0]))
        alike = any(SequenceMatcher(None, fold(name), part).ratio() >= MIN_LIKENESS for part in names)
        place = likeliest(lookup) if alike or not lookup.similar else None
        named = listing or (not name.islower() and piece.role != "start")
        if (place or named) if source else (place and not going and context.destination_of(place)):
            yield piece.span._replace(lookup=lookup)
