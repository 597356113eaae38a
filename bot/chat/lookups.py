"""/status and /why"""

from collections.abc import Callable
from datetime import date

from bot.advice.explanation import arithmetic, summary
from bot.advice.journey import plan_for
from bot.advice.place_wording import sections, standing, worth_explaining
from bot.charts import Chart
from bot.chat.messages import Reply
from bot.chat.place_words import SHOWN_PLACES, place_label, unknown_place, which_place
from bot.chat.turn import Turn, place_button, rows
from data.places import Lookup, Place
from flows.area_status import AreaStatus
from flows.pack import Pack
from flows.wording import notice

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


def status(turn: Turn, place: Place, *, sums: bool = True) -> list[Reply]:
    say, name, rated = turn.say, turn.name(place), sections(turn.app, place, turn.today, turn.say, sums=sums)
    turn.talk.looked_up = place
    entry_rules = (pack for pack in turn.app.packs.all() if pack.rates and not pack.rates_destination)
    trips = [place_button(f"{name} → {turn.pack_name(pack)}", f"go.{pack.id}", place) for pack in entry_rules]
    extras = [place_button(say("Why?"), "why", place)] if rated else []
    if rated and turn.can_subscribe:
        extras.append(place_button(say("Follow"), "subscribe", place))
    choices = tuple(filter(None, (*rows(trips, 1), tuple(extras))))
    return [turn.note(*rated or [say("No rule on file rates this place.")], headline=name, choices=choices)]


def brief_status(turn: Turn, place: Place) -> list[Reply]:
    return status(turn, place, sums=False)


def status_for_trip(turn: Turn, place: Place) -> list[Reply]:
    """Under the trip's own rule, on its day."""
    app, say, pack = turn.app, turn.say, turn.pack
    if not turn.rule.asks_origin:
        return [turn.note(say("Where you come from makes no difference under this rule."))]
    area_status = app.statuses.of_place(pack, place, turn.day, say.language)
    headline = say("{place}, for {destination}", place=turn.name(place), destination=turn.pack_name(pack))
    return [turn.note(standing(app, pack, place, area_status, turn.day, say), headline=headline)]


def _explained(turn: Turn, pack: Pack, area_status: AreaStatus, day: date) -> Reply:
    app, say = turn.app, turn.say
    figures = arithmetic(app, pack, area_status, day, say)
    seen = app.statuses.precedence(pack).seen(day)
    said = say.space.join(summary(app, pack, area_status, day, say))
    return Reply(
        before=tuple(filter(None, [notice(pack, day, say)])),
        headline=say("{place}, for {destination}", place=area_status.name, destination=turn.pack_name(pack)),
        after=tuple(filter(None, (said, "\n".join(f"• {line}" for line in figures)))),
        chart=Chart(pack.id, area_status.area, seen.isoformat()) if figures else None,
    )


def why_place(turn: Turn, place: Place) -> list[Reply]:
    turn.talk.looked_up = place
    scored = worth_explaining(turn.app, place, turn.today, turn.say)
    return [_explained(turn, pack, one, turn.today) for pack, one in scored] or status(turn, place)


def why_trip(turn: Turn) -> list[Reply]:
    """Nothing if the trip has no origin yet."""
    origin = plan_for(turn.app, turn.answers.journey, turn.say).origin if turn.answers.pack else None
    return [_explained(turn, turn.pack, origin, turn.day)] if origin else []
