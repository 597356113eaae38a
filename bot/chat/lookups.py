"""/status and /why"""

from collections.abc import Callable
from datetime import date

from msgspec.structs import replace

from bot.advice.explanation import arithmetic, place_statuses, summary
from bot.advice.journey import plan_for, span_note
from bot.charts.trend import Chart
from bot.chat.messages import Reply
from bot.chat.place_words import SHOWN_PLACES, place_label, unknown_place, which_place
from bot.chat.turn import Turn, place_button, rows
from data.places import Lookup, Place
from flows.area_status import AreaStatus, not_in_force
from flows.pack import Pack

SHOWN_AT_ONCE = 3

Show = Callable[[Turn, Place], list[Reply]]


def with_place(turn: Turn, command: str, text: str, show: Show, lookup: Lookup | None = None) -> list[Reply]:
    """Shows a place once there is exactly one; until then, asks."""
    say = turn.say
    lookup = lookup or (turn.app.places.find(text) if text else Lookup())
    if lookup.match:
        return show(turn, lookup.match)
    turn.talk.aside = command
    if not lookup.candidates:
        ask = say("Which place? Type a country, a town with its state, a ZIP or an airport code.")
        return [turn.note(unknown_place(turn, text) if text else ask)]
    question, hint = which_place(turn, text, similar=lookup.similar)
    buttons = [
        place_button(place_label(turn, place), command, place) for place in lookup.candidates[:SHOWN_PLACES]
    ]
    return [turn.note(hint, headline=question, choices=rows(buttons, 1))]


def _heading(turn: Turn, pack: Pack, day: date) -> str:
    say, name = turn.say, turn.pack_name(pack)
    if pack.in_force(day):
        return say("{destination}:", destination=name)
    last = say.date(pack.nearest_rule(day).nearest_day(day))
    if lifted := pack.lifted_on(day):
        values = {"destination": name, "lifted": say.date(lifted.since), "date": last}
        return say("{destination} (lifted on {lifted}; as of {date}):", **values)
    return say("{destination} (not in force; as of {date}):", destination=name, date=last)


def _section(turn: Turn, place: Place, pack: Pack, area_status: AreaStatus, *, sums: bool) -> str:
    app, say, day = turn.app, turn.say, turn.today
    lines = [*summary(app, pack, area_status, day, say), span_note(app, place, area_status, say)]
    figures = arithmetic(app, pack, area_status, day, say) if sums else []
    said = ("\n" if area_status.outlook else say.space).join(filter(None, lines))
    return "\n".join((f"{_heading(turn, pack, day)}{say.space}{said}", *(f"• {line}" for line in figures)))


def status(turn: Turn, place: Place, *, sums: bool = True) -> list[Reply]:
    say, name = turn.say, turn.name(place)
    turn.talk.looked_up = place
    area_statuses = place_statuses(turn.app, place, turn.today, say.language)
    # The arithmetic of a rule that is over would push the one in force off the screen.
    any_in_force = any(pack.in_force(turn.today) for pack, _ in area_statuses)
    begun = [(pack, one) for pack, one in area_statuses if pack.rule[0].start <= turn.today] or area_statuses
    sections = [
        _section(turn, place, pack, one, sums=sums and (pack.in_force(turn.today) or not any_in_force))
        for pack, one in sorted(begun, key=lambda pair: (not pair[0].in_force(turn.today), pair[1].settled))
    ]
    entry_rules = (pack for pack in turn.app.packs.all() if not pack.rates_destination)
    trips = [place_button(f"{name} → {turn.pack_name(pack)}", f"go.{pack.id}", place) for pack in entry_rules]
    extras = [place_button(say("Why?"), "why", place)] if area_statuses else []
    if area_statuses and turn.can_subscribe:
        extras.append(place_button(say("Follow"), "subscribe", place))
    choices = tuple(filter(None, (*rows(trips, 1), tuple(extras))))
    return [
        turn.note(*sections or [say("No rule on file rates this place.")], headline=name, choices=choices)
    ]


def brief_status(turn: Turn, place: Place) -> list[Reply]:
    return status(turn, place, sums=False)


def status_for_trip(turn: Turn, place: Place) -> list[Reply]:
    """Under the trip's own rule, on its day."""
    app, say, pack = turn.app, turn.say, turn.pack
    if not turn.rule.asks_origin:
        return [turn.note(say("Where you come from makes no difference under this rule."))]
    area_status = app.statuses.of_place(pack, place, turn.day, say.language)
    lines = (*summary(app, pack, area_status, turn.day, say), span_note(app, place, area_status, say))
    headline = say("{place}, for {destination}", place=turn.name(place), destination=turn.pack_name(pack))
    return [turn.note(say.space.join(filter(None, lines)), headline=headline)]


def _explained(turn: Turn, pack: Pack, area_status: AreaStatus, day: date) -> Reply:
    app, say = turn.app, turn.say
    figures = arithmetic(app, pack, area_status, day, say)
    reply = turn.note(
        say.space.join(summary(app, pack, area_status, day, say)),
        "\n".join(f"• {line}" for line in figures),
        headline=say("{place}, for {destination}", place=area_status.name, destination=turn.pack_name(pack)),
    )
    chart = (
        Chart(pack.id, area_status.area, app.statuses.precedence(pack).seen(day).isoformat())
        if figures
        else None
    )
    return replace(reply, before=tuple(filter(None, [not_in_force(pack, day, say)])), chart=chart)


def why_place(turn: Turn, place: Place) -> list[Reply]:
    turn.talk.looked_up = place
    area_statuses = place_statuses(turn.app, place, turn.today, turn.say.language)
    scored = [
        (pack, one) for pack, one in area_statuses if not one.settled and pack.rule[0].start <= turn.today
    ]
    return [_explained(turn, pack, one, turn.today) for pack, one in scored or area_statuses] or status(
        turn, place
    )


def why_trip(turn: Turn) -> list[Reply]:
    """Nothing if the trip has no origin yet."""
    origin = plan_for(turn.app, turn.answers.journey, turn.say).origin if turn.answers.pack else None
    return [_explained(turn, turn.pack, origin, turn.day)] if origin else []
