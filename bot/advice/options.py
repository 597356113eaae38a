"""A trip given all at once, as options on the command line or in the API."""

from datetime import date, time
from typing import Any

import msgspec

from bot.advice.explanation import place_json
from bot.advice.journey import Journey, arrival_today, origin_today
from bot.home.app import App
from bot.home.packs import UnknownPackError
from bot.reading.moment import Lean, Moment
from data.places import Lookup, Place
from flows.answers import ISO_DATE, read_facts, read_test_kind_option
from flows.pack import Pack
from flows.trip import Result, Test, Transport, Trip, TripError

MAX_ORIGINS = 20
SHOWN_CANDIDATES = 8
ECHOED_CHARACTERS = 60

_When = tuple[date | None, time | None]


class CheckOptions(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    to: str
    origins: str | tuple[str, ...] = msgspec.field(default=(), name="from")
    arrive: str | None = None
    nights: int | None = None
    resident: bool = False
    by: Transport | None = None
    test: Test | None = None
    tested: str | None = None
    test_kind: str | None = None
    result_on: str | None = None
    later_test: Result | None = None
    later_tested: str | None = None
    via: str | tuple[str, ...] = ()
    depart: str | None = None
    left: str | None = None
    facts: dict[str, str | int | float | bool | None] = msgspec.field(default_factory=dict)


def quoted(text: str) -> str:
    """A user's words, short and printable enough to repeat to them."""
    plain = "".join(letter if letter.isprintable() else " " for letter in text[:ECHOED_CHARACTERS])
    return f"“{plain}{'…' if len(text) > ECHOED_CHARACTERS else ''}”"


def lookup_json(lookup: Lookup) -> dict[str, Any]:
    candidates = [place_json(place) for place in lookup.candidates]
    return {"match": lookup.match and place_json(lookup.match), "candidates": candidates}


def lookup_problem(text: str, lookup: Lookup) -> str:
    """Why a lookup has no match, and what to type instead."""
    if not lookup.candidates:
        return (
            f"No place called {quoted(text)} is known. "
            "Give a country, a US state, a town with its state, a ZIP or an airport code."
        )
    names = "; ".join(
        f"{place.name} (area:{place.area})" if place.kind in ("country", "state") else place.name
        for place in lookup.candidates[:SHOWN_CANDIDATES]
    )
    if lookup.similar:
        return f"No place called {quoted(text)} is known. Did you mean: {names}?"
    return f"{quoted(text)} could be several places. Give one of: {names}."


def one_place(app: App, text: str, option: str, pack: Pack | None = None) -> Place:
    lookup = app.places.find(text, pack=pack)
    if lookup.match is None:
        raise TripError(option, lookup_problem(text, lookup))
    return lookup.match


def one_moment(
    text: str, option: str, today: date, lean: Lean = "future", near: date | None = None
) -> Moment:
    if len(text) == len("2020-07-28") and text[4] == text[7] == "-" and text.startswith("20"):
        try:
            return Moment(date.fromisoformat(text), None)
        except ValueError:
            pass
    from bot.reading.dates import read_moments  # ISO dates do without the grammars.

    moments = read_moments(text, today, lean=lean, near=near)
    if not moments:
        raise TripError(
            option, f"{quoted(text)} is not a date. Give one such as 2020-07-28, or 2020-07-28T14:30."
        )
    if len(moments) > 1:
        readings = " or ".join(moment.day.isoformat() for moment in moments)
        raise TripError(option, f"{quoted(text)} could be {readings}. Give one of those.")
    return moments[0]


def _destination(app: App, text: str, arrive: str | None) -> tuple[Pack, tuple[Place, ...]]:
    """The pack, and the place to be visited where that is what the pack rates."""
    try:
        return app.packs.get(text), ()
    except UnknownPackError as error:
        place = app.places.find(text, fuzzy=False).match
        day = one_moment(arrive, "arrive", app.clock.today()).day if place and arrive else app.clock.today()
        if place is None or (pack := app.places.destination(place, day)) is None:
            raise TripError("to", str(error)) from None
        return pack, (place,) if pack.rates_destination else ()


def _places(app: App, pack: Pack, option: str, given: str | tuple[str, ...]) -> tuple[Place, ...]:
    names = (given,) if isinstance(given, str) else given
    if len(names) > MAX_ORIGINS:
        raise TripError(option, f"Give at most {MAX_ORIGINS} places.")
    return tuple(one_place(app, name, option, pack) for name in names)


def _fact_answer(pack: Pack, name: str, given: str | float, today: date) -> str | float | date:
    """A date in any form that the other options take."""
    fact = pack.fact.get(name)
    if fact is None or fact.kind != "date" or not isinstance(given, str) or ISO_DATE.fullmatch(given):
        return given
    from bot.reading.dates import read_moments

    days = {moment.day for moment in read_moments(given, today, lean="past")}
    return days.pop() if len(days) == 1 else given


def read_options(app: App, options: CheckOptions) -> Journey:
    """Raises TripError, naming the option to correct."""
    pack, visited = _destination(app, options.to, options.arrive)
    origins = visited or _places(app, pack, "from", options.origins)
    today = arrival_today(app, pack)
    arrive = None if options.arrive is None else one_moment(options.arrive, "arrive", today)
    day = arrive.day if arrive else None

    def moment(option: str, lean: Lean) -> _When:
        if (text := getattr(options, option)) is None:
            return None, None
        at_origin = option in ("tested", "depart", "left") and not ISO_DATE.fullmatch(text)
        return one_moment(text, option, origin_today(app, origins) if at_origin else today, lean, day)

    tested, tested_time = moment("tested", "past")
    depart, depart_time = moment("depart", "past")
    later_tested = moment("later_tested", "future")[0]
    if later_tested and options.later_test is None:
        raise TripError("later_test", "A later test needs its result: negative or positive.")
    facts = {
        name: _fact_answer(pack, name, given, today)
        for name, given in options.facts.items()
        if given is not None
    }
    trip = Trip(
        arrive=day,
        arrive_time=arrive and arrive.clock,
        nights=options.nights,
        resident=options.resident,
        by=options.by,
        test=options.test,
        test_kind=read_test_kind_option(pack, options.test_kind, day or today),
        tested=tested,
        tested_time=tested_time,
        result_on=moment("result_on", "future")[0],
        later_test=options.later_test,
        later_tested=later_tested,
        depart=depart,
        depart_time=depart_time,
        left=moment("left", "past")[0],
        facts=read_facts(pack, facts, day),
    )
    counted = any(rule.history.counts_connections for rule in pack.rule)
    return Journey(pack.id, origins, trip, _places(app, pack, "via", options.via) if counted else ())
