"""What a rule, its statuses and a plan say to a traveler's question. No lines means that they do not say."""

from collections.abc import Iterator
from datetime import date

from msgspec.structs import replace

from bot.advice.journey import Journey, plan_for, timeline
from bot.advice.party import as_person, free_on
from bot.home.app import App
from bot.home.places import level
from bot.reading.words import plain
from flows.area_status import grounds
from flows.pack import ISOLATION, Lifted, Pack
from flows.plan import Plan
from flows.publication import next_publication
from flows.trip import Trip
from flows.voice import Voice
from flows.wording import kind_label, sentence_case, swab_window, whom_to_ask

LISTED_PLACES = 120


def does_not_say(pack: Pack, say: Voice, *, related: bool) -> str:
    ask = whom_to_ask(pack, say)
    if related:
        return say(
            "See if a question below is yours. If not, the rule on file does not say: ask {authority}.",
            authority=ask,
        )
    return say("The rule on file does not say. Ask {authority}.", authority=ask)


def age_of_rules(app: App, say: Voice) -> str:
    """Nothing if every rule is today's."""
    today = app.clock.today()
    if app.clock.replay:
        return say("This is a replay of {date}: it is not today's advice.", date=say.date(today))
    over = (pack for pack in app.packs.all() if not pack.in_force(app.clock.today(pack.timezone)))
    names = say.join(f"{say.of(pack, pack.name)} ({pack.nearest_rule(today).start.year})" for pack in over)
    return names and say("These rules are not in force today: {destinations}.", destinations=names)


def lifting(pack: Pack, lifted: Lifted, say: Voice) -> tuple[str, str]:
    """A heading, and what goes under it."""
    values = {"destination": say.of(pack, pack.name), "date": say.date(lifted.since)}
    ask = say("For any other entry rule, ask {authority}.", authority=whom_to_ask(pack, say))
    under = say.space.join(filter(None, (say.of(pack, lifted.text), ask)))
    return say("{destination}: this rule is lifted from {date}", **values), under


def _verdict(plan: Plan, say: Voice) -> str:
    return say("{verdict}.", verdict=plan.headline)


def release(plan: Plan, say: Voice, *, with_better: bool = False) -> list[str]:
    """Where it has no end of quarantine to give, its reasons and warnings may say more."""
    warnings = () if free_on(plan) else (f"⚠ {warning}" for warning in plan.warnings)
    better = (one.text for one in plan.better if with_better)
    return [_verdict(plan, say), plan.condition, *(timeline(plan, say) or plan.reasons), *better, *warnings]


def accepted_tests(pack: Pack, day: date, say: Voice) -> list[str]:
    rule = pack.nearest_rule(day)
    labels = {kind: sentence_case(kind_label(pack, rule, kind, say)) for kind in rule.test_kinds}
    return [
        say("{test}, taken {window}", test=labels[kind], window=swab_window(rule, kind, say))
        for kind in labels
    ]


def _test_steps(plan: Plan, say: Voice) -> Iterator[str]:
    steps = (step for step in plan.steps if step.kind.startswith("test"))
    return (say("{date}: {step}", date=say.day(step.date), step=step.text) for step in steps)


def untested_plan(app: App, journey: Journey, say: Voice) -> Plan:
    blank = as_person(journey.trip, Trip(test="none", facts=journey.trip.facts, unsure=journey.trip.unsure))
    return plan_for(app, replace(journey, trip=blank), say)


def which_test(app: App, journey: Journey, day: date, say: Voice) -> list[str]:
    lines = accepted_tests(app.packs.get(journey.pack), day, say)
    if lines:
        lines.append(say("No other kind of test counts."))
    if lines and (first := untested_plan(app, journey, say).earliest_test):
        lines.append(say("For your trip, a swab counts from {date}.", date=say.day(first)))
    return lines


def test_needed(app: App, journey: Journey, plan: Plan, say: Voice) -> list[str]:
    if plan.outcome == ISOLATION:
        return release(plan, say)
    untested, pack = untested_plan(app, journey, say), app.packs.get(journey.pack)
    lines = list(_test_steps(plan, say))
    if untested.missing:
        lines.insert(0, say("Your plan rests on your test: without it, I would have more to ask."))
    elif untested.earliest_test:
        without = say("Without a test before you travel: {outcome}.", outcome=untested.headline)
        lines[:0] = (without, *(better.text for better in untested.better))
    elif pack.nearest_rule(plan.arrive or date.max).test:
        lines.insert(0, say("A test before you travel would not change your plan."))
    notes = pack.outcome[plan.outcome].notes if plan.outcome else ()
    authority = say.of(pack, pack.authority)
    return lines or [
        say("Your plan lists no test."),
        *(f"⚠ {say.of(pack, one, authority=authority)}" for one in notes),
    ]


def if_positive(app: App, journey: Journey, say: Voice) -> list[str]:
    plan = plan_for(app, replace(journey, trip=replace(journey.trip, test="positive")), say)
    if plan.outcome != ISOLATION:
        return []
    first = say("If a test is positive, do not travel: isolate, and keep away from other people.")
    return [first, *plan.reasons[1:], *plan.warnings]


def reviews(packs: list[Pack], today: date, say: Voice) -> list[str]:
    return [
        say.labelled(say.of(pack, pack.name), say("Next review: about {date}.", date=say.day(day)))
        for pack in packs
        if (day := next_publication(pack, today))
    ]


def statuses_meant(pack: Pack, day: date, text: str, lenient: bool | None, say: Voice) -> list[str]:
    """Those whose labels a question has; otherwise the lenient ones, or the others."""
    statuses, rest, named = pack.nearest_rule(day).statuses, plain(text).replace("-", " "), set()
    labels = {
        plain(label).replace("-", " "): status
        for status in statuses
        for label in (pack.status[status].label, say.status(pack, status), status.replace("_", " "))
    }
    # "Not low-risk" must be taken out before "low-risk" is looked for.
    for label in sorted(labels, key=len, reverse=True):
        if label in rest:
            named.add(labels[label])
            rest = rest.replace(label, " ")
    if named or lenient is None:
        return [status for status in statuses if status in named]
    return [status for status in statuses if pack.status[status].lenient == lenient]


def places_with(app: App, pack: Pack, status: str, day: date, of_level: str, say: Voice) -> str:
    every = [one for one in app.statuses.all(pack, day, say.language) if one.status == status]
    names = sorted(one.name for one in every if of_level in ("", level(one.area)))
    rule = pack.nearest_rule(day)
    values = {
        "destination": say.of(pack, pack.name),
        "status": say.status(pack, status),
        "date": say.date(day),
    }
    if len(names) > LISTED_PLACES:
        listed = say("{count} places, too many to list. Ask me about one.", count=len(names))
    else:
        listed = say("{verdict}.", verdict=say.semicolon.join(names) or say("none is listed"))
    rest = (
        say("So is any place that has no status of its own.")
        if status == (rule.unlisted or rule.unknown)
        else ""
    )
    # One for each basis, so that our own figures never pass for the authority's list.
    latest = {one.basis: one for one in sorted(every, key=lambda one: one.since or date.min) if one.since}
    sources = (grounds(pack, one, None, say) for basis, one in latest.items() if basis != "override")
    heading = say("For {destination} on {date}, {status}", **values)
    return say.space.join(filter(None, (say.labelled(heading, listed), rest, *sources)))
