"""Asking to follow, and confirming. A mail scanner opens links, so only a POST changes anything."""

import math

from aiohttp import web

from bot.advice.explanation import place_statuses
from bot.alerts.following import FollowLimitError
from bot.chat.dialogue import Dialogue
from bot.home.packs import UnknownPackError
from bot.home.settings import Settings
from bot.language import voice
from bot.messengers.email import links, subscribers
from bot.messengers.email.addresses import LONGEST, read_address
from bot.messengers.email.subscribers import Wanted
from bot.web.context import APP, language_of, read_form
from bot.web.email.pages import notice, private_page, see_other
from bot.web.limits import RateLimit, client_of
from bot.web.refusal import RefusalError
from bot.web.visitor import chat_of, token_of
from data.store import chats
from flows.trip import TripError
from flows.voice import Voice

HOUR = 3600.0
ASKED_BY_A_CLIENT = 20


class Allowance:
    """Counts each request whatever becomes of it, or the count would show what is known of an address."""

    def __init__(self, settings: Settings) -> None:
        self._each = RateLimit(ASKED_BY_A_CLIENT, period=HOUR)
        self._all = RateLimit(settings.email.confirmations_per_hour, period=HOUR)

    def wait(self, client: str) -> float:
        return self._each.wait(client) or self._all.wait("")


ALLOWANCE = web.AppKey("allowance", Allowance)

routes = web.RouteTableDef()


def _visitor_voice(request: web.Request) -> Voice:
    row = chats.get(request.app[APP].db, chat_of(token_of(request)))
    return voice(row.language if row else language_of(request))


def _wanted(request: web.Request, area: str) -> Wanted | None:
    """The place named, or else the visitor's trip."""
    app = request.app[APP]
    if not area:
        party = Dialogue(app).party(chat_of(token_of(request)))
        if not party:
            return None
        journey = party[min(party)]
        # A trip with no date has only its places to follow.
        return Wanted(party=party) if journey.trip.arrive or not journey.origins else Wanted(journey.origins)
    place = app.places.area(area)
    if place is None or not place_statuses(app, place, app.clock.today()):
        raise RefusalError(404, "No rule on file rates this place.")
    return Wanted((place,))


def _form(
    request: web.Request, area: str, typed: str = "", problem: str = "", status: int = 200
) -> web.Response:
    say, wanted = _visitor_voice(request), _wanted(request, area)
    if wanted is None:
        advice = say("Finish planning your trip, then follow it from under the plan.")
        return notice(request, say, say("There is no trip to follow"), advice, status=409)
    label = wanted.label(request.app[APP], say)
    return private_page(
        request,
        "email_follow.html",
        say,
        status,
        label=label,
        area=area,
        address=typed[:LONGEST],
        problem=problem,
    )


@routes.get("/email/follow")
async def form_page(request: web.Request) -> web.Response:
    return _form(request, request.query.get("place", ""))


@routes.post("/email/follow")
async def ask(request: web.Request) -> web.Response:
    app, form, say = request.app[APP], await read_form(request), _visitor_voice(request)
    area, typed = form.get("place", ""), form.get("address", "")
    wanted, address = _wanted(request, area), read_address(typed)
    if wanted is None or address is None:
        return _form(request, area, typed, say("Type one e-mail address, such as name@example.com."), 400)
    if wait := request.app[ALLOWANCE].wait(client_of(request, app.settings.web.proxies)):
        busy = say("Too many confirmations were asked for just now. Try again in a few minutes.")
        response = _form(request, area, typed, busy, 429)
        response.headers["Retry-After"] = str(math.ceil(wait))
        return response
    subscribers.ask(app, chat_of(token_of(request)), address, wanted, say.language)
    return notice(
        request,
        say,
        say("Check your e-mail"),
        say(
            "To start the alerts, open the link that we send to {address}. It works for 2 days.",
            address=address,
        ),
        say(
            "If nothing comes, look in your spam folder. "
            "An address gets at most {daily} unconfirmed links a day, {weekly} a week.",
            daily=subscribers.ASKED_IN_A_DAY,
            weekly=subscribers.ASKED_IN_A_WEEK,
        ),
    )


@routes.get(links.CONFIRM)
@routes.post(links.CONFIRM)
async def confirm(request: web.Request) -> web.Response:
    app = request.app[APP]
    asked = subscribers.open_request(app, request.match_info["token"])
    if asked is None:
        say = _visitor_voice(request)
        advice = say(
            "If you have confirmed, your alerts are on and a second mail says so. If not, ask again."
        )
        return notice(request, say, say("This link was used, or has expired"), advice, status=404)
    say, problem = voice(asked.language), ""
    if subscribers.is_overtaken(app, asked):
        advice = say(
            "The answers have changed since this was asked for. Follow the trip again from under its plan."
        )
        return notice(request, say, say("This link no longer works"), advice, status=409)
    if request.method == "POST":
        try:
            mailbox = subscribers.confirm(app, asked)
            return see_other(links.OWN_PAGE.format(token=mailbox.token) + "?confirmed")
        except FollowLimitError:
            problem = say("You already follow as many as I allow. Drop one first, by the link in any alert.")
        except (UnknownPackError, TripError):
            problem = say("The rules for that destination are unavailable just now.")
    label = subscribers.read_wanted(asked.subject).label(app, say)
    status = 409 if problem else 200
    return private_page(
        request, "email_confirm.html", say, status, label=label, address=asked.address, problem=problem
    )
