"""A subscriber's own page, and unsubscribing by hand. The link in each mail is the only key."""

from aiohttp import web

from bot.alerts import following
from bot.alerts.following import Followed
from bot.chat.dialogue import Dialogue
from bot.language import LANGUAGES, voice
from bot.messengers.email import links, subscribers
from bot.web.context import APP, language_of, read_form
from bot.web.email.pages import notice, private_page, see_other
from bot.web.limits import client_of
from bot.web.traveler import ADMISSION
from bot.web.visitor import chat_of, new_token, remember, token_of
from data.store import mailboxes
from data.store.connection import transaction
from data.store.mailboxes import Mailbox

routes = web.RouteTableDef()


def _no_alerts(request: web.Request) -> web.Response:
    say = voice(language_of(request))
    why = say("Its alerts were stopped or have ended, and the address was erased. Or the link was cut short.")
    return notice(request, say, say("This link no longer works"), why, status=404)


def _erase(request: web.Request, mailbox: Mailbox) -> web.Response:
    app = request.app[APP]
    say = voice(subscribers.language_of(app, mailbox))
    subscribers.erase(app, mailbox)
    return notice(
        request,
        say,
        say("Your alerts have stopped"),
        say("Your address and all that you followed are erased."),
    )


def _page(request: web.Request, mailbox: Mailbox, stopped: str = "") -> web.Response:
    app = request.app[APP]
    say = voice(subscribers.language_of(app, mailbox))
    confirmed = say("Confirmed. Your alerts are on.") if "confirmed" in request.query else ""
    return private_page(
        request,
        "email_alerts.html",
        say,
        address=mailbox.address,
        remark=say("Stopped following {name}.", name=stopped) if stopped else confirmed,
        followed=[
            {"id": group[0].id, "label": following.label(app, group, say), "trip": group[0].name}
            for group in following.grouped(app, mailbox.chat)
        ],
        early=following.early_warnings(app, mailbox.chat),
        languages=LANGUAGES,
        unsubscribe=links.UNSUBSCRIBE.format(token=links.unsubscribe_token(mailbox)),
    )


def _open_trip(request: web.Request, mailbox: Mailbox, name: str) -> web.Response:
    """In this browser's conversation, whose changes then reach the followed trip."""
    app, known = request.app[APP], token_of(request)
    token = known or new_token()
    request.app[ADMISSION].admit(client_of(request, app.settings.web.proxies), chat_of(token))
    Dialogue(app).open_followed(chat_of(token), mailbox.chat, name, subscribers.language_of(app, mailbox))
    response = see_other("/" if known else "/?started")
    remember(request, response, token)
    return response


def _stop(request: web.Request, mailbox: Mailbox, group: list[Followed]) -> web.Response:
    app = request.app[APP]
    if len(following.grouped(app, mailbox.chat)) == 1:
        return _erase(request, mailbox)
    with transaction(app.db):
        for one in group:
            following.unfollow(app, mailbox.chat, one.id)
    return _page(request, mailbox, following.label(app, group, voice(subscribers.language_of(app, mailbox))))


@routes.get(links.OWN_PAGE)
async def own_page(request: web.Request) -> web.Response:
    mailbox = mailboxes.find(request.app[APP].db, "token", request.match_info["token"])
    return _page(request, mailbox) if mailbox else _no_alerts(request)


@routes.post(links.OWN_PAGE)
async def change(request: web.Request) -> web.Response:
    app, form = request.app[APP], await read_form(request)
    mailbox = mailboxes.find(app.db, "token", request.match_info["token"])
    if mailbox is None:
        return _no_alerts(request)
    groups = {str(group[0].id): group for group in following.grouped(app, mailbox.chat)}
    if group := groups.get(form.get("stop", "")):
        return _stop(request, mailbox, group)
    if (group := groups.get(form.get("open", ""))) and group[0].name:
        return _open_trip(request, mailbox, group[0].name)
    if "early" in form:
        following.set_early_warnings(app, mailbox.chat, form["early"] == "on")
    if form.get("language") in LANGUAGES:
        subscribers.set_language(app, mailbox, form["language"])
    return see_other(request.path)


# A POST to the link itself is the mail provider's, which the messenger takes.
@routes.get(links.UNSUBSCRIBE)
@routes.post(f"{links.UNSUBSCRIBE}/erase")
async def unsubscribe(request: web.Request) -> web.Response:
    app = request.app[APP]
    mailbox = links.unsubscribing(app.db, request.match_info["token"])
    if mailbox is None:
        return _no_alerts(request)
    if request.method == "POST":
        return _erase(request, mailbox)
    return private_page(request, "email_unsubscribe.html", voice(subscribers.language_of(app, mailbox)))
