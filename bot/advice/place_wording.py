"""What to say of a place under the rules that rate it."""

from collections.abc import Iterable
from datetime import date

from bot.advice.explanation import arithmetic, place_statuses, summary
from bot.advice.journey import span_note
from bot.home.app import App
from data.places import Place
from flows.area_status import AreaStatus, coming_text, verdict
from flows.pack import Pack
from flows.voice import Voice
from flows.wording import whom_to_ask


def _heading(pack: Pack, day: date, say: Voice) -> str:
    name = say.of(pack, pack.name)
    if pack.in_force(day):
        return say("{destination}:", destination=name)
    last = say.date(pack.nearest_rule(day).nearest_day(day))
    if lifted := pack.lifted_on(day):
        values = {"destination": name, "lifted": say.date(lifted.since), "date": last}
        return say("{destination} (lifted on {lifted}; as of {date}):", **values)
    return say("{destination} (not in force; as of {date}):", destination=name, date=last)


def standing(app: App, pack: Pack, place: Place, area_status: AreaStatus, day: date, say: Voice) -> str:
    lines = [*summary(app, pack, area_status, day, say), span_note(app, place, area_status, say)]
    if pack.lifted_on(day):
        lines.append(say("For any other entry rule, ask {authority}.", authority=whom_to_ask(pack, say)))
    return ("\n" if area_status.outlook else say.space).join(filter(None, lines))


def sections(app: App, place: Place, day: date, say: Voice, *, sums: bool) -> list[str]:
    """Rules in force come first."""
    rated = place_statuses(app, place, day, say.language)
    begun = [(pack, one) for pack, one in rated if pack.rule[0].start <= day] or rated
    # The arithmetic of a rule that is over would push the one in force off the screen.
    any_in_force = any(pack.in_force(day) for pack, _ in rated)
    found = []
    for pack, one in sorted(begun, key=lambda pair: (not pair[0].in_force(day), pair[1].settled)):
        figures = arithmetic(app, pack, one, day, say) if sums and pack.in_force(day) == any_in_force else []
        said = _heading(pack, day, say) + say.space + standing(app, pack, place, one, day, say)
        found.append("\n".join((said, *(f"• {line}" for line in figures))))
    return found


def as_it_stands(app: App, place: Place, day: date, say: Voice) -> list[str] | None:
    """A line for each rule in force, as a new follower is told. None if no rule rates the place at all."""
    rated, lines = place_statuses(app, place, day, say.language), []
    for pack, one in rated:
        if pack.in_force(day):
            said = filter(
                None, (verdict(pack, pack.nearest_rule(day), one, say), coming_text(pack, one, say))
            )
            lines.append(say.labelled(say.of(pack, pack.name), say.space.join(said)))
    return lines if rated else None


def worth_explaining(app: App, place: Place, day: date, say: Voice) -> list[tuple[Pack, AreaStatus]]:
    """The statuses that rest on figures, if any do."""
    rated = place_statuses(app, place, day, say.language)
    return [(pack, one) for pack, one in rated if not one.settled and pack.rule[0].start <= day] or rated


def other_counties(app: App, places: Iterable[Place], used: str) -> list[Place]:
    """Of the town that spans counties, those beside the one whose status is used."""
    spanned = ((place.area, *place.also_in) for place in places if place.also_in)
    areas = next((areas for areas in spanned if used in areas), ())
    return [county for area in areas if area != used and (county := app.places.area(area))]
