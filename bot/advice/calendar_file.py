"""A party's dates as an .ics file, which updates the files that came before it."""

import secrets
from collections import Counter
from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from typing import NamedTuple

import msgspec

from bot.advice.journey import plan_for
from bot.advice.party import Party, travelers
from bot.home.app import App
from flows.pack import ISOLATION
from flows.plan import Plan, Step
from flows.voice import Voice


class Issued(msgspec.Struct, frozen=True, omit_defaults=True):
    """What a trip's earlier files may have put in someone's calendar."""

    id: str = ""
    files: int = 0
    events: dict[str, date] = {}


class CalendarFile(NamedTuple):
    name: str
    content: bytes


class Entry(NamedTuple):
    day: date
    title: str
    about: str = ""
    status: str = "CONFIRMED"


def _steps(plan: Plan, say: Voice) -> Iterator[Step]:
    if plan.refused:
        return
    if plan.earliest_test:
        yield Step("test_window", plan.earliest_test, say("A test before you travel counts from this day."))
    if plan.arrive and plan.outcome:
        # Someone told not to travel must not find "Arrive" in their calendar.
        text = plan.headline if plan.outcome == ISOLATION else say("Arrive.") + say.space + plan.headline
        yield Step("arrive", plan.arrive, text)
    yield from plan.steps


def _entries(plans: dict[int, Plan], destination: str, say: Voice) -> Iterator[tuple[str, Entry]]:
    """A step that travelers share is one event, named after the first of them."""
    sharing: dict[Step, list[int]] = {}
    for number, plan in plans.items():
        for step in _steps(plan, say):
            sharing.setdefault(step, []).append(number)
    seen: Counter[str] = Counter()
    for step, numbers in sharing.items():
        plan, name = plans[numbers[0]], f"{numbers[0]}-{step.kind}"
        seen[name] += 1
        whose = destination if [*plans] == [1] else say.join((destination, travelers(numbers, say)))
        title = say.labelled(whose, step.text)
        title = title if plan.in_force else say("Not in force. {event}", event=title)
        about = (plan.notice, plan.headline, plan.condition, *plan.reasons, *plan.warnings, plan.grounds)
        yield f"{name}-{seen[name]}", Entry(step.date, title, "\n".join(filter(None, about)))


def _written(entries: dict[str, Entry], trip: str, sequence: int) -> bytes:
    from icalendar import Calendar, Event

    calendar, now = Calendar(), datetime.now(UTC)
    calendar.add("prodid", "-//Pratique//Plan//EN")
    calendar.add("version", "2.0")
    for name, entry in entries.items():
        event = Event()
        event.add("uid", f"{trip}-{name}@pratique")
        event.add("sequence", sequence)
        event.add("dtstamp", now)
        event.add("last-modified", now)
        event.add("dtstart", entry.day)
        event.add("dtend", entry.day + timedelta(1))
        event.add("summary", entry.title)
        event.add("description", entry.about)
        event.add("status", entry.status)
        event.add("transp", "TRANSPARENT")
        calendar.add_component(event)
    return bytes(calendar.to_ical())


def plan_calendar(
    app: App, party: Party, say: Voice, issued: Issued | None = None
) -> tuple[CalendarFile | None, Issued]:
    """All-day events, and the record to pass in next time. An event that the plan has lost is cancelled."""
    issued, first = issued or Issued(), party[min(party)]
    pack = app.packs.get(first.pack)
    destination = say.of(pack, pack.name)
    plans = {number: plan_for(app, journey, say) for number, journey in party.items()}
    # Not every calendar program heeds the status, so the title says it too.
    dropped = say.labelled(destination, say("No longer in your plan."))
    entries = dict(_entries(plans, destination, say))
    for name, day in issued.events.items():
        entries.setdefault(name, Entry(day, dropped, status="CANCELLED"))
    if not entries:
        return None, issued
    trip = issued.id or secrets.token_hex(8)
    stem = f"{pack.id}-{first.trip.arrive}" if first.trip.arrive else pack.id
    record = Issued(trip, issued.files + 1, {name: entry.day for name, entry in entries.items()})
    return CalendarFile(f"{stem}.ics", _written(entries, trip, issued.files)), record
