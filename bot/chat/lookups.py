"""/status and /why"""

from collections.abc import Callable
from datetime import date

from msgspec.structs import replace

from bot.chat.messages import Chart, Reply
from bot.chat.place_words import SHOWN_PLACES, place_label, unknown_place, which_place
from bot.chat.turn import Turn, place_button, rows
from bot.planning import rated_places, span_note
from bot.status import arithmetic, place_standings, summary
from data.places import Lookup, Place
from flows.pack import Pack
from flows.standing import Standing, not_in_force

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
    return say("{destination} (not in force; as of {date}):", destination=name, date=last)


def _section(turn: Turn, place: Place, pack: Pack, standing: Standing, *, sums: bool) -> str:
    app, say, day = turn.app, turn.say, turn.today
    lines = [*summary(app, pack, standing, day, say), span_note(app, place, standing, say)]
    figures = arithmetic(app, pack, standing, day, say) if sums else []
    said = ("\n" if standing.outlook else say.space).join(filter(None, lines))
    return "\n".join((f"{_heading(turn, pack, day)}{say.space}{said}", *(f"• {line}" for line in figures)))


def status(turn: Turn, place: Place, *, sums: bool = True) -> list[Reply]:
    say, name = turn.say, turn.name(place)
    turn.talk.looked_up = place
    standings = place_standings(turn.app, place, turn.today, say.language)
    # The arithmetic of a rule that is over would push the one in force off the screen.
    any_in_force = any(pack.in_force(turn.today) for pack, _ in standings)
    begun = [(pack, one) for pack, one in standings if pack.rule[0].start <= turn.today] or standings
    sections = [
        _section(turn, place, pack, one, sums=sums and (pack.in_force(turn.today) or not any_in_force))
        for pack, one in sorted(begun, key=lambda pair: (not pair[0].in_force(turn.today), pair[1].settled))
    ]
    entry_rules = (pack for pack in turn.app.packs.all() if not pack.rates_destination)
    trips = [place_button(f"{name} → {turn.pack_name(pack)}", f"go.{pack.id}", place) for pack in entry_rules]
    extras = [place_button(say("Why?"), "why", place)] if standings else []
    if standings and turn.can_subscribe:
        extras.append(place_button(say("Follow"), "subscribe", place))
    choices = tuple(filter(None, (*rows(trips, 1), tuple(extras))))
    return [
        turn.note(*sections or [say("No rule on file rates this place.")], headline=name, choices=choices)
    ]


def _explained(turn: Turn, pack: Pack, standing: Standing, day: date) -> Reply:
    app, say = turn.app, turn.say
    figures = arithmetic(app, pack, standing, day, say)
    reply = turn.note(
        say.space.join(summary(app, pack, standing, day, say)),
        "\n".join(f"• {line}" for line in figures),
        headline=say("{place}, for {destination}", place=standing.name, destination=turn.pack_name(pack)),
    )
    chart = (
        Chart(pack.id, standing.area, app.standings.ledger(pack).seen(day).isoformat()) if figures else None
    )
    return replace(reply, before=tuple(filter(None, [not_in_force(pack, day, say)])), chart=chart)


def why_place(turn: Turn, place: Place) -> list[Reply]:
    turn.talk.looked_up = place
    standings = place_standings(turn.app, place, turn.today, turn.say.language)
    scored = [(pack, one) for pack, one in standings if not one.settled and pack.rule[0].start <= turn.today]
    return [_explained(turn, pack, one, turn.today) for pack, one in scored or standings] or status(
        turn, place
    )


def why_trip(turn: Turn) -> list[Reply]:
    """Nothing if the trip has no origin yet."""
    if not turn.answers.pack:
        return []
    pack, day = turn.pack, turn.answers.trip.arrive or turn.today
    places = rated_places(pack, turn.answers.journey)
    standings = [turn.app.standings.of_place(pack, place, day, turn.say.language) for place in places]
    strictest = max(standings, key=lambda one: pack.nearest_rule(day).strictness(one.status), default=None)
    return [_explained(turn, pack, strictest, day)] if strictest else []
