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
from bot.home.places import holders
from bot.web.address import site_url
from bot.web.context import APP
from bot.web.refusal import RefusalError
from bot.web.render import tagged
from data.store.overrides import Override
from flows.area_status import AreaStatus
from flows.pack import Pack
from flows.voice import ENGLISH
from flows.wording import lifted_notice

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
    withdrawn: Override | None = None
    """An override that was lifted on its first day, which some readers will have fetched."""

    @property
    def moment(self) -> datetime:
        zone = ZoneInfo(self.pack.timezone)
        lifted = self.withdrawn and self.withdrawn.lifted_at
        clock = datetime.fromisoformat(lifted).astimezone(zone).time() if lifted else time()
        return datetime.combine(self.day, clock, zone)


def _changes(app: App, pack: Pack, area: str) -> Iterator[Change]:
    today = app.clock.today(pack.timezone)
    days = {held.since for held in app.statuses.history(pack, area, today)}
    days |= {rule.start for rule in pack.rule if not pack.in_force(rule.start - timedelta(1))}
    yield from (Change(pack, day) for day in days if day <= today)
    if coming := app.statuses.of(pack, area, today).coming:
        yield Change(pack, coming.since)
    ends = (rule.until + timedelta(1) for rule in pack.rule if rule.until and rule.until < today)
    yield from (Change(pack, day, ended=True) for day in ends if not pack.in_force(day))
    held_by = holders(pack, app.statuses.standing_for(pack, area))
    for one in app.statuses.precedence(pack).overrides:
        if one.area in held_by and one.since == one.lifted and one.since <= today:
            yield Change(pack, one.since, withdrawn=one)


def _add(parent: Element, **texts: str) -> None:
    for tag, text in texts.items():
        SubElement(parent, tag).text = text


def _id(*parts: object) -> str:
    return uuid.uuid5(ID_SPACE, "/".join(map(str, parts))).urn


def _worded(app: App, change: Change, area_status: AreaStatus) -> tuple[str, list[str]]:
    """An entry's title and sentences. They leave out today's date, so that it does not change every day."""
    pack, day, today = change.pack, change.day, app.clock.today(change.pack.timezone)
    ask = f"For the real rule, ask {pack.authority}."
    if change.ended:
        title = f"{pack.name}: the rule on file ended on {ENGLISH.date(day - timedelta(1))}"
        afterwards = pack.afterwards if day > pack.rule[-1].start else ""
        lifted = lifted_notice(pack, ENGLISH) if pack.lifted_on(today) else ask
        return title, ["Its statuses are not in force.", afterwards, lifted]
    lines = ["" if pack.in_force(today) else f"Not in force. {ask}", *summary(app, pack, area_status, day)]
    force = "" if pack.in_force(today) else " (not in force)"
    label = "rated in its parts" if area_status.divided else ENGLISH.status(pack, area_status.status)
    if change.withdrawn:
        was = (
            ENGLISH.status(pack, change.withdrawn.status) if change.withdrawn.status in pack.status else "it"
        )
        first = f"The operator set {was} on {ENGLISH.date(day)}, and withdrew that the same day."
        return f"Correction. {pack.name}{force}: {area_status.name} is {label}", [first, *lines]
    return f"{pack.name}{force}: {area_status.name} is {label} from {ENGLISH.date(day)}", lines


def _entry(app: App, change: Change, area: str, site: str) -> Element:
    pack, day = change.pack, change.day
    area_status = app.statuses.of(pack, area, day)
    title, lines = _worded(app, change, area_status)
    corrects = [change.withdrawn.id] if change.withdrawn else []
    entry, moment = Element("entry"), change.moment.isoformat()
    known_by = _id(pack.id, area, day, "" if change.ended else area_status.status, *corrects)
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
    area, today = place.finest, app.clock.today()
    site = site_url(request)
    packs = [pack for pack in app.packs.all() if rates(pack, area, today)]
    changes = [change for pack in packs for change in _changes(app, pack, area)]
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
