"""A plan's dates as an .ics file."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta

from bot.chat.messages import Attachment
from flows.pack import ISOLATION, Pack
from flows.plan import Plan, Step
from flows.voice import Voice


def _events(plan: Plan, say: Voice) -> Iterator[Step]:
    if plan.earliest_test:
        yield Step("test_window", plan.earliest_test, say("A pre-arrival PCR test counts from this day."))
    if plan.arrive and plan.outcome:
        # Someone told not to travel must not find "Arrive" in their calendar.
        text = plan.headline if plan.outcome == ISOLATION else say("Arrive.") + say.space + plan.headline
        yield Step("arrive", plan.arrive, text)
    yield from plan.steps


def plan_calendar(pack: Pack, plan: Plan, say: Voice) -> Attachment:
    """All-day events. Importing a changed plan for the same arrival updates those of the same kind."""
    from icalendar import Calendar, Event

    calendar, destination, now = Calendar(), say.of(pack, pack.name), datetime.now(UTC)
    calendar.add("prodid", "-//Pratique//Plan//EN")
    calendar.add("version", "2.0")
    about = (plan.notice, plan.headline, plan.condition, *plan.reasons, *plan.warnings, plan.grounds)
    trip = f"{pack.id}-{plan.arrive or date.min}"
    kinds: list[str] = []
    for step in _events(plan, say):
        kinds.append(step.kind)
        title = say.labelled(destination, step.text)
        event = Event()
        event.add("uid", f"{trip}-{step.kind}-{kinds.count(step.kind)}@pratique")
        event.add("dtstamp", now)
        event.add("dtstart", step.date)
        event.add("dtend", step.date + timedelta(1))
        event.add("summary", title if plan.in_force else say("Not in force. {event}", event=title))
        event.add("description", "\n".join(filter(None, about)))
        event.add("transp", "TRANSPARENT")
        calendar.add_component(event)
    return Attachment(f"{trip if plan.arrive else pack.id}.ics", "text/calendar", calendar.to_ical())
