"""Answers to a pack's own facts: how one is read, and which of the fact's values it leaves possible."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from datetime import date, timedelta

from flows.duration import Limit, shifted
from flows.facts import own_fact
from flows.mistakes import suggestion
from flows.own_fact import NONE, OwnFact, Span
from flows.pack import Pack
from flows.trip import TripError
from flows.voice import ENGLISH, Voice

OLDEST = 130
ECHOED = 60
YEARS_OLD = r"([0-9]{1,3})(?:\.0+)? ?(?:y|yrs?|years?|years? old|años?|歳|才|세|살)?"
ISO_DATE = re.compile(r"([0-9]{4}-[0-9]{2}-[0-9]{2})(?:[t ][0-9:]{5,8})?")


def _folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().replace("’", "'").split()).rstrip(".。")


def _named(pack: Pack, text: str, labels: list[tuple[str, str]]) -> str | None:
    """The id that a text stands for: itself, or one label in any of the pack's languages."""
    if any(text == name for name, _ in labels):
        return text
    wanted = _folded(text)
    meant = {
        name
        for name, label in labels
        for words in (name, label, *(one.get(label, label) for one in pack.translation.values()))
        if words and _folded(words) == wanted
    }
    return meant.pop() if len(meant) == 1 else None


def read_test_kind(pack: Pack, text: str) -> str | None:
    kinds = [(name, kind.label) for rule in pack.rule for name, kind in rule.test_kinds.items()]
    return _named(pack, text, kinds)


def read_test_kind_option(pack: Pack, text: str | None, day: date) -> str | None:
    """As an option, the kind is PCR unless given, or unless the rule has no kind of that name."""
    if text is None:
        kinds = pack.nearest_rule(day).test_kinds
        return "pcr" if "pcr" in kinds or not kinds else None
    known = dict.fromkeys(("pcr", "antigen", *(kind for rule in pack.rule for kind in rule.test_kinds)))
    if (kind := read_test_kind(pack, text) or _folded(text)) not in known:
        raise TripError("test_kind", f"That is no kind of test here. {suggestion(text[:ECHOED], known)}")
    return kind


def _date(text: str) -> date | None:
    try:
        return date.fromisoformat(found[1]) if (found := ISO_DATE.fullmatch(text)) else None
    except ValueError:
        return None


def _age_limit(limit: Limit) -> Limit:
    """An age is told in whole units, so "up to 10 years" lasts until the eleventh birthday."""
    if limit.unit == "hour":
        return Limit(limit.amount // 24, "day", False)
    return Limit(limit.amount + limit.inclusive, limit.unit, False)


def _age_band(ages: tuple[Span, ...], born: date, day: date) -> int:
    limits = (span.limit and _age_limit(span.limit) for span in ages)
    return next(at for at, limit in enumerate(limits) if limit is None or limit.holds(born, day))


def _read_age(fact: OwnFact, text: str, arrive: date | None) -> Iterator[str]:
    """The bands that it may mean: none if it is no age."""
    day = arrive or date(2001, 7, 15)
    if (years := re.fullmatch(YEARS_OLD, text)) and int(years[1]) <= OLDEST:
        youngest = shifted(day, -int(years[1]), "year")
        oldest = shifted(day, -int(years[1]) - 1, "year") + timedelta(1)
        first, last = (_age_band(fact.ages, born, day) for born in (youngest, oldest))
        yield from (span.value for span in fact.ages[first : last + 1])
    elif (born := _date(text)) and arrive is None:
        yield from fact.ids
    elif born and shifted(day, -OLDEST, "year") <= born <= day:
        yield fact.ages[_age_band(fact.ages, born, day)].value


def read_answer(
    pack: Pack, name: str, given: str | float | date, arrive: date | None, traveler: Voice | None = None
) -> str | None:
    """What to store: of an age, only its band. None if it leaves the fact unanswered.

    Raises TripError, which lists the values' ids, or for a `traveler` their labels.
    """
    say = traveler or ENGLISH
    fact, shown, text = pack.fact[name], own_fact(pack, name, say), str(given).strip()
    labels = [*own_fact(pack, name).values.items(), *shown.values.items()]
    listed = say.semicolon.join(shown.values.values()) if traveler else ", ".join(fact.ids)
    values = {"label": shown.label, "values": listed}
    if fact.kind == "date":
        if (day := _date(_folded(text))) and 1900 <= day.year < 2100:
            return day.isoformat()
        if _named(pack, text, [one for one in labels if one[0] == NONE]):
            return NONE
        raise TripError(shown.option, say("{label}: give a date such as 2020-07-28, or none.", **values))
    if isinstance(given, bool):
        text = _named(pack, text, labels) or ("yes" if given else "no")
    # An id that is a number is still that id.
    if value := _named(pack, text, labels):
        return value
    if fact.kind == "choice":
        raise TripError(shown.option, say("{label}: give one of {values}.", **values))
    if bands := {*_read_age(fact, _folded(text), arrive)}:
        return bands.pop() if len(bands) == 1 else None
    raise TripError(
        shown.option, say("{label}: give whole years, a date of birth, or one of {values}.", **values)
    )


def read_facts(
    pack: Pack, given: Mapping[str, str | float | date], arrive: date | None
) -> tuple[tuple[str, str], ...]:
    """Answers given all at once, as a trip holds them."""
    answers = {}
    for written, answer in given.items():
        name = _named(pack, written, [(name, fact.label) for name, fact in pack.fact.items()])
        if name is None:
            shown = "".join(filter(str.isprintable, written[:ECHOED]))
            hint = suggestion(shown, pack.fact) if pack.fact else "It has no facts of its own."
            raise TripError(f"fact.{shown}", f"{pack.name}'s rule has no such fact. {hint}")
        if name in answers:
            raise TripError(f"fact.{name}", "It is given twice. Keep one.")
        answers[name] = read_answer(pack, name, answer, arrive)
    return tuple(sorted((name, answer) for name, answer in answers.items() if answer is not None))


def day_of(fact: OwnFact, answer: str | None, arrive: date) -> date | None:
    """The date that an answer gives. One after arrival counts as none."""
    day = _date(answer) if answer and fact.kind == "date" else None
    return day if day and day <= arrive else None


def _bands(fact: OwnFact, day: date, arrive: date) -> Iterator[str]:
    """A date has no hour, so under a limit in hours it may lie on either side."""
    days = arrive - day
    for span in fact.bands:
        if (limit := span.limit) is None or (limit.unit != "hour" and limit.holds(day, arrive)):
            yield span.value
            return
        if limit.unit == "hour" and limit.admits(days - timedelta(hours=23, minutes=59)):
            yield span.value
            if limit.admits(days + timedelta(hours=23, minutes=59)):
                return


def values_of(fact: OwnFact, answer: str | None, arrive: date) -> tuple[str, ...]:
    """Nothing if there is no answer, or one that the pack no longer knows."""
    if answer is None:
        return ()
    if fact.kind != "date":
        return (answer,) if answer in fact.ids else ()
    if day := day_of(fact, answer, arrive):
        return tuple(dict.fromkeys(_bands(fact, day, arrive)))
    return (NONE,) if answer == NONE or _date(answer) else ()


def last_day_for(fact: OwnFact, value: str, arrive: date) -> date | None:
    """The latest date that surely gives a date fact this value."""
    starts = [arrive]
    for span in fact.bands:
        if span.limit:
            starts += (span.limit.first_day(arrive) - timedelta(days) for days in (1, 2, 3))
    return next(
        (
            day
            for day in sorted(starts, reverse=True)
            if day <= arrive and {*_bands(fact, day, arrive)} == {value}
        ),
        None,
    )


def answer_label(pack: Pack, name: str, answer: str, say: Voice) -> str:
    if pack.fact[name].kind == "date" and (day := _date(answer)):
        return say.date(day)
    return own_fact(pack, name, say).values.get(answer, answer)
