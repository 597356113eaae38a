"""The day that a map or a place's page shows, and the publications on either side of it."""

from datetime import date
from typing import NamedTuple

from aiohttp import web

from bot.web.context import APP, day_asked
from data.store import statuses
from flows.pack import Pack
from flows.publication import publications


class Dates(NamedTuple):
    day: date
    today: date
    """At the destination."""
    too_late: bool
    """A day after today was asked for, so today is shown."""
    previous: date | None
    following: date | None
    query: str
    """Carries the day to a linked page; empty for today, so that a bookmark stays current."""


def dates_asked(request: web.Request, pack: Pack) -> Dates:
    app = request.app[APP]
    today = app.clock.today(pack.timezone)
    asked = day_asked(request) if request.query.get("on") else today
    day = min(asked, today)
    days = {one for rule in pack.rule for one in publications(rule, through=today)}
    days |= {*statuses.list_days(app.db, pack.id), *(one.since for one in pack.published)}
    earlier = sorted(one for one in days if one <= day)
    if pack.in_force(day):
        earlier = earlier[:-1]  # The last of them is the one on show.
    following = min((one for one in days if day < one <= today), default=None)
    return Dates(
        day, today, asked > today, max(earlier, default=None), following, f"?on={day}" * (day != today)
    )
