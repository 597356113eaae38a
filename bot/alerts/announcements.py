"""A change that a list has announced for a later day: told when it appears, is altered or is withdrawn."""

from datetime import date

from bot.advice.explanation import summary
from bot.alerts.topics import NOTHING, UNSURE, Mark
from bot.home.app import App
from data.places import Place
from flows.area_status import AreaStatus, coming_text
from flows.pack import Pack
from flows.voice import Voice


def announced_mark(area_status: AreaStatus, day: date) -> Mark:
    coming = area_status.coming
    return Mark(f"{coming.since} {coming.status}" if coming else NOTHING, day)


def _fell_through(app: App, pack: Pack, place: Place, was: Mark, day: date) -> date | None:
    """Its day, unless it came about."""
    if was.value in (NOTHING, UNSURE):
        return None
    text, _, status = was.value.partition(" ")
    since = date.fromisoformat(text)
    return None if since <= day and app.statuses.of_place(pack, place, since).status == status else since


def announced_lines(app: App, pack: Pack, place: Place, was: Mark, day: date, say: Voice) -> list[str]:
    """Nothing for a change that has taken effect, since the status's own alert says so."""
    area_status = app.statuses.of_place(pack, place, day, say.language)
    missed = _fell_through(app, pack, place, was, day)
    if not (area_status.coming or missed):
        return []
    names = {"place": app.places.name(place, say.language), "destination": say.of(pack, pack.name)}
    heading = (
        say("{place}, for {destination}: a change is announced", **names)
        if area_status.coming
        else say("{place}, for {destination}: an announced change is withdrawn", **names)
    )
    withdrawn = (
        say("The change announced earlier for {date} no longer holds.", date=say.day(missed))
        if missed
        else ""
    )
    announced = coming_text(pack, area_status, say)
    standing = summary(app, pack, area_status, day, say) if pack.in_force(day) else []
    return [heading, withdrawn, announced, *(line for line in standing if line != announced)]
