"""One area under one pack: its status, its chart and the arithmetic."""

from datetime import date

from aiohttp import web

from bot.advice.explanation import arithmetic, rates, summary
from bot.advice.options import quoted
from bot.advice.trend import read_trend, spells
from bot.charts.colours import colour
from bot.charts.layout import marked_publications
from bot.charts.svg import chart_svg
from bot.charts.trend import Trend
from bot.language import voice
from bot.web.context import APP, follow_url, language_of, pack_named
from bot.web.maps.dates import dates_asked
from bot.web.maps.legend import data_credits, deciding_figures, figure_title, rule_sources
from bot.web.refusal import RefusalError
from bot.web.render import render
from flows.voice import Voice
from flows.wording import notice

routes = web.RouteTableDef()
# A chart is laid out twice, since one that only shrank to a phone's width could not be read.
CHART_SIZES = {"on-desk": (720, 380), "on-phone": (360, 320)}


def _in_words(trend: Trend, say: Voice) -> str:
    first, last = trend.readings[0], trend.readings[-1]
    low, high = (pick(trend.readings, key=lambda one: one.score) for pick in (min, max))
    return say(
        "From {first} on {start} to {last} on {end}. Lowest {low}, highest {high}.",
        first=first.shown, start=say.date(first.day), last=last.shown, end=say.date(last.day),
        low=low.shown, high=high.shown,
    )  # fmt: skip


def _charts(trend: Trend, say: Voice) -> dict[str, str]:
    def day_text(day: date) -> str:
        return say.day(day).partition(" ")[2] if say.language == "en" else f"{day:%m-%d}"

    return {name: chart_svg(trend, size, day_text) for name, size in CHART_SIZES.items()}


@routes.get("/place/{pack}/{area}")
async def place_page(request: web.Request) -> web.Response:
    app, pack = request.app[APP], pack_named(request, request.match_info["pack"])
    say, dates = voice(language_of(request)), dates_asked(request, pack)
    day, rule = dates.day, pack.nearest_rule(dates.day)
    place = app.places.area(request.match_info["area"], pack)
    if place is None:
        asked = quoted(request.match_info["area"])
        raise RefusalError(404, f"{asked} is not an area id. They look like JP, US-CT and US-09001.")
    if pack.rates_destination and not rates(pack, place.area, day):
        raise RefusalError(404, f"{pack.name} does not rate {place.name}.")
    area_status = app.statuses.of_place(pack, place, day, say.language)
    area, trend = area_status.area, read_trend(app, pack, area_status.area, day, say)
    rated = bool(area_status.status) and not area_status.divided
    parts = app.statuses.parts(pack, place, day, say.language)
    real = not app.places.owners(place)
    page = render(
        request,
        "place.html",
        say=say,
        pack=pack,
        dates=dates,
        notice=notice(pack, day, say),
        area_status=area_status,
        colour=colour(pack, area_status.status) if rated else "",
        divisions=[(one, "" if one.finer else colour(pack, one.status)) for one in parts],
        summary=summary(app, pack, area_status, day, say),
        arithmetic=arithmetic(app, pack, area_status, day, say),
        trend=trend,
        charts=_charts(trend, say) if trend else {},
        in_words=_in_words(trend, say) if trend else "",
        marked=trend and marked_publications(trend),
        also_deciding=[figure_title(rule, name, say) for name in deciding_figures(rule) if name != "score"],
        spells=spells(app, pack, area, day, say)[::-1] if rated else [],
        others=[one for one in app.packs.all() if one.id != pack.id and real and rates(one, place.area, day)],
        asked=place.area,
        followed=rated and rates(pack, area, day),
        telegram=follow_url(request, area),
        rule_sources=rule_sources(pack, rule),
        credits=data_credits(rule) if trend else [],
    )
    page.headers["Vary"] = "Accept-Language"
    return page
