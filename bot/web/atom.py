"""An area's changes of status as an Atom feed, for those who follow it without Telegram."""

import re
import uuid
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import NamedTuple
from urllib.parse import quote
from xml.etree.ElementTree import Element, SubElement, tostring
from zoneinfo import ZoneInfo

from aiohttp import web

from bot.advice.explanation import rates, summary
from bot.advice.options import quoted
from bot.home.app import App
from bot.web.context import APP
from bot.web.refusal import RefusalError
from bot.web.render import tagged
from flows.pack import Pack
from flows.voice import ENGLISH

routes = web.RouteTableDef()
MOST_ENTRIES = 50
# Readers know an entry by its id, so this must never change.
ID_SPACE = uuid.UUID("6b1f0c0e-52d7-4b0a-9a53-0d3f7c1e8a24")
NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Change(NamedTuple):
    pack: Pack
    day: date
    ended: bool = False
    """It is the first day that no rule covers."""

    @property
    def moment(self) -> datetime:
        return datetime.combine(self.day, time(), ZoneInfo(self.pack.timezone))


def _changes(app: App, pack: Pack, area: str, today: date) -> Iterator[Change]:
    days = {held.since for held in app.statuses.history(pack, area, today)}
    days |= {rule.start for rule in pack.rule if not pack.in_force(rule.start - timedelta(1))}
    yield from (Change(pack, day) for day in days if day <= today)
    ends = (rule.until + timedelta(1) for rule in pack.rule if rule.until and rule.until < today)
    yield from (Change(pack, day, ended=True) for day in ends if not pack.in_force(day))


def _add(parent: Element, **texts: str) -> None:
    for tag, text in texts.items():
        SubElement(parent, tag).text = text


def _id(*parts: object) -> str:
    return uuid.uuid5(ID_SPACE, "/".join(map(str, parts))).urn


def _entry(app: App, change: Change, area: str, site: str) -> Element:
    pack, day, today = change.pack, change.day, app.clock.today()
    area_status = app.statuses.of(pack, area, day)
    if change.ended:
        title = f"{pack.name}: the rule on file ended on {ENGLISH.date(day - timedelta(1))}"
        afterwards = pack.afterwards if day > pack.rule[-1].start else ""
        lines = ["Its statuses are not in force.", afterwards, f"For the real rule, ask {pack.authority}."]
    else:
        # It leaves out today's date, so that the entry does not change every day.
        notice = "" if pack.in_force(today) else f"Not in force. For the real rule, ask {pack.authority}."
        lines = [notice, *summary(app, pack, area_status, day)]
        force = "" if pack.in_force(today) else " (not in force)"
        label = ENGLISH.status(pack, area_status.status)
        title = f"{pack.name}{force}: {area_status.name} is {label} from {ENGLISH.date(day)}"
    entry, moment = Element("entry"), change.moment.isoformat()
    known_by = _id(pack.id, area, day, "" if change.ended else area_status.status)
    _add(
        entry,
        id=known_by,
        title=title,
        published=moment,
        updated=moment,
        content=" ".join(filter(None, lines)),
    )
    SubElement(entry, "link", href=f"{site}/place/{pack.id}/{quote(area)}?on={day}")
    return entry


@routes.get("/feeds/{area}.atom")
async def area_feed(request: web.Request) -> web.Response:
    app, asked = request.app[APP], request.match_info["area"]
    if (place := app.places.area(asked)) is None:
        raise RefusalError(404, f"{quoted(asked)} is not an area id. They look like JP, US-CT and US-09001.")
    area, today = place.area, app.clock.today()
    site = app.settings.web.public_url.rstrip("/") or f"{request.scheme}://{request.host}"
    packs = [pack for pack in app.packs.all() if rates(pack, area, today)]
    changes = [change for pack in packs for change in _changes(app, pack, area, today)]
    changes.sort(key=lambda change: change.moment, reverse=True)
    said = [f"{pack.name} ({'in force' if pack.in_force(today) else 'not in force'})" for pack in packs]
    feed = Element("feed", {"xmlns": "http://www.w3.org/2005/Atom", "xml:lang": "en"})
    _add(
        feed,
        id=_id(area),
        title=f"{place.name}: changes of status",
        subtitle=f"Under the rules of {', '.join(said)}." if said else "No rule on file rates this area.",
        updated=changes[0].moment.isoformat() if changes else f"{today}T00:00:00Z",
    )
    _add(SubElement(feed, "author"), name="Pratique")
    SubElement(feed, "link", rel="self", href=f"{site}/feeds/{quote(area)}.atom")
    SubElement(feed, "link", href=f"{site}/place/{packs[0].id}/{quote(area)}" if packs else f"{site}/")
    feed.extend(_entry(app, change, area, site) for change in changes[:MOST_ENTRIES])
    text = '<?xml version="1.0" encoding="utf-8"?>\n' + NOT_XML.sub(" ", tostring(feed, "unicode"))
    return tagged(
        request, web.Response(body=text.encode(), content_type="application/atom+xml", charset="utf-8")
    )
