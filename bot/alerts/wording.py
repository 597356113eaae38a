"""An alert's lines, of which the first is its heading. They are worded when sent, so they are never old."""

from datetime import date, timedelta

from bot.advice.explanation import rates, summary
from bot.advice.journey import Journey, plan_for, rated_places, timeline
from bot.advice.party import travelers
from bot.advice.rule_answers import lifting
from bot.alerts.announcements import announced_lines
from bot.alerts.reminders import TEST_WINDOW
from bot.alerts.survey import crossing, outline, place_marks
from bot.alerts.topics import NOTHING, UNSURE, Mark, Subject, Topic, read_outline
from bot.home.app import App
from data.places import Place
from flows.area_status import AreaStatus, measure_text, verdict
from flows.banding import score_limit, shown_score
from flows.pack import Pack, Rule
from flows.plan import Plan
from flows.voice import Voice

ONE_DAY = timedelta(1)


def _ended(pack: Pack, day: date, say: Voice) -> list[str]:
    destination = say.of(pack, pack.name)
    if lifted := pack.lifted_on(day):
        return [*lifting(pack, lifted, say)]
    ends = [rule.until for rule in pack.rule if rule.until and rule.until < day]
    return [
        say(
            "{destination}: the rule on file ended on {date}",
            destination=destination,
            date=say.date(max(ends)),
        )
        if ends
        else say("{destination}: no rule on file covers {date}", destination=destination, date=say.date(day)),
        say.of(pack, pack.afterwards) if day > pack.rule[-1].start else "",
        say(
            "This does not mean that travel is free. For the real rule, ask {authority}.",
            authority=say.of(pack, pack.authority),
        ),
    ]


def _held_since(app: App, pack: Pack, place: Place, day: date, earliest: date) -> date:
    status = app.statuses.of_place(pack, place, day).status
    while day > earliest and pack.in_force(before := day - ONE_DAY):
        if app.statuses.of_place(pack, place, before).status != status:
            break
        day = before
    return day


def _override_ended(was: Mark, area_status: AreaStatus | None, say: Voice) -> list[str]:
    ended = was.overridden and area_status and area_status.basis != "override"
    return [say("The operator's override has ended.")] if ended else []


def _line_crossed(rule: Rule, old: str, new: str, say: Voice) -> str:
    """The threshold beside the new status, on the side that the score came from."""
    order = [band.status for band in rule.bands]
    if rule.movement or old not in order or new not in order or old == new:
        return ""
    limit = score_limit(rule.bands[order.index(new) - (order.index(old) < order.index(new))])
    return "" if limit is None else say("The line that it crossed is {limit}.", limit=f"{limit:,g}")


def _status(app: App, pack: Pack, place: Place, was: Mark, day: date, say: Voice) -> list[str]:
    if not pack.in_force(day):
        return _ended(pack, day, say)
    if not rates(pack, place.finest, day):
        names = {"place": app.places.name(place, say.language), "destination": say.of(pack, pack.name)}
        return [
            say("{destination} no longer rates {place}", **names),
            say("The earlier status no longer holds. Plan your trip again to see what the rule requires."),
        ]
    area_status = app.statuses.of_place(pack, place, day, say.language)
    since = _held_since(app, pack, place, day, was.day)
    values = {
        "place": app.places.name(place, say.language),
        "destination": say.of(pack, pack.name),
        "old": say.status(pack, was.value),
        "new": say.status(pack, area_status.status),
        "date": say.day(since),
    }
    if was.value in (NOTHING, UNSURE):
        heading = say("{destination} now rates {place}: {new}, from {date}", **values)
    else:
        heading = say("{place}, for {destination}: {old} → {new}, from {date}", **values)
    rule = pack.nearest_rule(day)
    causes = _override_ended(was, area_status, say)
    first, *rest = summary(app, pack, area_status, day, say)
    by_score = (
        area_status.basis == "computed"
        and area_status.score is not None
        and not (area_status.lapsed or causes)
    )
    # The verdict itself gives the first threshold.
    if by_score and len(rule.bands) > 2 and rule.bands[0].status not in (was.value, area_status.status):
        first = f"{first}{say.space}{_line_crossed(rule, was.value, area_status.status, say)}".strip()
    if was.value != NOTHING and was.day < rule.start == since:
        causes.append(say("A new rule applies from {date}.", date=say.day(since)))
    return [heading, *causes, first, *rest]


def _warning(app: App, pack: Pack, place: Place, day: date, say: Voice) -> list[str]:
    crossed = crossing(app, pack, place, day)
    if crossed is None:
        return []
    rule, held = pack.nearest_rule(day), app.statuses.of_place(pack, place, day).status
    return [
        say(
            "Early warning: {place}, for {destination}",
            place=app.places.name(place, say.language),
            destination=say.of(pack, pack.name),
        ),
        say(
            "Our nightly figure for {date} has crossed the line: {figure}, which points to {status}.",
            date=say.day(crossed.night.day),
            figure=measure_text(pack, rule, shown_score(rule, crossed.night.figures["score"]), say),
            status=say.status(pack, crossed.status),
        ),
        _line_crossed(rule, held, crossed.status, say),
        say(
            "It binds nobody: the status is still {status}, and the list is reviewed about {date}.",
            status=say.status(pack, held),
            date=say.day(crossed.review),
        ),
    ]


def _trip_name(pack: Pack, plan: Plan, traveler: int, say: Voice) -> str:
    name = say.of(pack, pack.name)
    if plan.arrive:
        name = say("{destination}, arriving {date}", destination=name, date=say.day(plan.arrive))
    return say.join((name, travelers([traveler], say))) if traveler else name


def _plan(pack: Pack, plan: Plan, trip: str, was: Mark, today: date, say: Voice) -> list[str]:
    day = plan.arrive or today
    lines = [say("Your plan has changed: {trip}", trip=trip)]
    if not plan.in_force:
        ended, *advice = _ended(pack, day, say)
        return [*lines, say("{verdict}.", verdict=ended), *advice]
    old = outline(pack, plan) if was.value in (NOTHING, UNSURE) else read_outline(was.value)
    before, now = "", plan.headline
    if old.outcome in pack.outcome and old.outcome != plan.outcome:
        before = say.of(pack, pack.outcome[old.outcome].headline)
    elif old.status and plan.origin and old.status != plan.origin.status:
        before, now = say.status(pack, old.status), say.status(pack, plan.origin.status)
    lines.append(before and say("Before: {outcome}.", outcome=before))
    causes = _override_ended(was, plan.origin, say)
    if plan.outcome is None:
        return [
            *lines,
            say("Now it depends on an answer that you have not given."),
            say("Send /plan to give it."),
            say("Until then, do not rely on the earlier plan: expect the strictest outcome."),
            *causes,
            verdict(pack, pack.nearest_rule(day), plan.origin, say) if plan.origin else "",
        ]
    return [
        *lines,
        say("Now: {outcome}.", outcome=now),
        say.space.join(filter(None, (plan.condition, *causes, *plan.reasons))),
        *timeline(plan, say),
        *(better.text for better in plan.better),
        *(f"⚠ {warning}" for warning in plan.warnings),
        plan.grounds,
    ]


def _reminder(pack: Pack, plan: Plan, trip: str, kind: str, today: date, say: Voice) -> list[str]:
    if kind == TEST_WINDOW and plan.earliest_test:
        opens = say("Your test window opens on {date}.", date=say.day(plan.earliest_test))
        lines = [opens, *(better.text for better in plan.better)]
    else:
        steps = [step for step in plan.steps if step.kind == kind]
        nearest = min((abs(step.date - today) for step in steps), default=None)
        due = (step for step in steps if abs(step.date - today) == nearest)
        lines = [say("{date}: {step}", date=say.day(step.date), step=step.text) for step in due]
    if kind.startswith("test") and pack.tests:
        lines.append(say("When you have the result, send /result."))
    return [say("Reminder: {trip}", trip=trip), *lines, plan.condition]


def _trip_lines(
    app: App, subject: Subject, journey: Journey, topic: Topic, was: Mark, say: Voice
) -> list[str]:
    pack = app.packs.get(topic.pack)
    today = app.clock.today(pack.timezone)
    if topic.kind == "warning":
        places = [place for place in rated_places(pack, journey) if place.area == topic.part]
        return next(filter(None, (_warning(app, pack, place, today, say) for place in places)), [])
    plan = plan_for(app, journey, say)
    trip = _trip_name(pack, plan, subject.traveler, say)
    if topic.kind == "plan":
        return _plan(pack, plan, trip, was, today, say)
    return _reminder(pack, plan, trip, topic.part, today, say)


def alert_lines(app: App, subject: Subject, topic: Topic, was: Mark, say: Voice) -> list[str]:
    """Empty if there turns out to be nothing to say."""
    pack, lines = app.packs.get(topic.pack), []
    day = app.clock.today(pack.timezone)
    if subject.journey:
        lines = _trip_lines(app, subject, subject.journey, topic, was, say)
    elif subject.place and topic.kind == "warning":
        lines = _warning(app, pack, subject.place, day, say)
    elif subject.place and topic.kind == "announced":
        lines = announced_lines(app, pack, subject.place, was, day, say)
    elif subject.place and topic.kind == "lifted":
        lines = _ended(pack, day, say)
    elif subject.place:
        lines = _status(app, pack, subject.place, was, day, say)
    return list(filter(None, lines))


def change_lines(app: App, place: Place, before: date, after: date, say: Voice) -> list[str]:
    """The alerts that someone who was up to date on `before` gets on `after`, in a replay."""
    # Nothing published after today is visible, so the replay is moved to each day in turn.
    replay = app.clock.replay
    try:
        app.clock.replay = before
        told = place_marks(app, place)
        app.clock.replay = after
        alerts = dict.fromkeys(
            tuple(alert_lines(app, Subject(place), Topic.read(topic), was, say))
            for topic, mark in place_marks(app, place).items()
            if (was := told.get(topic, Mark())).value != mark.value
        )
        return [line for alert in alerts for line in alert]
    finally:
        app.clock.replay = replay
