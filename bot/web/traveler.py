"""The traveler's page: the conversation, one question at a time, ending on a plan."""

import re
from functools import partial
from itertools import groupby
from urllib.parse import quote

from aiohttp import web
from markupsafe import Markup, escape

from bot.chat.dialogue import Dialogue
from bot.chat.messages import Choice, Incoming, Reply
from bot.language import LANGUAGES, voice
from bot.reading.line import MAX_LINE_LENGTH
from bot.web.admission import Admission
from bot.web.context import APP, follow_url, language_of, read_form
from bot.web.limits import client_of
from bot.web.outcome_grid import tone
from bot.web.render import render
from bot.web.visitor import Pigeonholes, chat_of, new_token, remember, token_of
from flows.chart import chart_svg
from flows.pack import ISOLATION, Pack
from flows.plan import Plan, Step
from flows.voice import Voice

WAITING = web.AppKey("waiting", Pigeonholes)
ADMISSION = web.AppKey("admission", Admission)
NAVIGATION = ("back", "new")
# The page has its own language switcher, a "change" beside each answer, and the common questions in full.
REDUNDANT = ("lang", "change", "faq")

routes = web.RouteTableDef()


def _action(choice: Choice) -> str:
    return choice.data.partition(":")[0].partition("@")[0]


def _choices(reply: Reply, without: tuple[str, ...]) -> list[Choice]:
    return [choice for row in reply.choices for choice in row if _action(choice) not in without]


def _linked(contacts: list[str], text: str) -> Markup:
    """Only an authority's own page becomes a link, never anything that was typed."""
    page = max((one for one in contacts if one in text), key=len, default="")
    link = Markup('<a href="{0}" rel="noreferrer">{0}</a>').format(page)
    return link.join(text.split(page)) if page else escape(text)


def _part(pack: Pack, whose: str, plan: Plan, say: Voice) -> dict[str, object]:
    shade = tone(pack, plan.outcome or ISOLATION)
    if plan.outcome != ISOLATION and plan.notice:
        shade = "neutral"
    elif shade == "light" and (plan.condition or any(step.kind == "awaiting_result" for step in plan.steps)):
        shade = "middling"
    arrival = [Step("arrive", plan.arrive, say("Arrive."))] if plan.arrive and plan.steps else []
    dated = groupby(sorted((*arrival, *plan.steps), key=lambda step: step.date), lambda step: step.date)
    return {
        "whose": whose,
        "plan": plan,
        "tone": shade,
        "timeline": [(day, [*steps]) for day, steps in dated],
    }


def _card(request: web.Request, reply: Reply, plan: Plan, say: Voice) -> dict[str, object]:
    app = request.app[APP]
    pack = app.packs.get(plan.pack)
    rule = pack.nearest_rule(plan.arrive or app.clock.today(pack.timezone))
    live = plan.outcome != ISOLATION and not pack.lifted_on(app.clock.today(pack.timezone))
    followed = plan.origin if live and plan.origin and not plan.origin.finer else None
    branches = plan.facts and len(rule.decision) > 1 and not reply.party
    return {
        "plan": plan,
        "pack": pack,
        "tone": _part(pack, "", plan, say)["tone"],
        "parts": [_part(pack, whose, one, say) for whose, one in reply.party or (("", plan),)],
        "chart": Markup(chart_svg(pack, rule, facts=plan.facts, say=say)) if branches else "",
        "can_follow": live and not (plan.refused or reply.followed),
        "followed": followed,
        "telegram": followed and follow_url(request, followed.area),
    }


@routes.get("/")
async def page(request: web.Request) -> web.Response:
    token = token_of(request)
    replies, typed = request.app[WAITING].take(token) if token and request.method == "GET" else ([], "")
    screens = [reply for reply in replies if reply.kind != "note"]
    reply = (
        screens[-1] if screens else Dialogue(request.app[APP]).current(chat_of(token), language_of(request))
    )
    say = voice(reply.language)
    contacts = [say.of(pack, pack.contact) for pack in request.app[APP].packs.all()]
    problem = next((one.problem for one in (*replies, reply) if one.problem), "")
    response = render(
        request,
        "plan.html" if reply.plan else "question.html",
        say=say,
        status=200,
        reply=reply,
        notes=[
            (one, _choices(one, ("lang", "plan")))
            for one in replies
            if one.kind == "note" and not one.problem
        ],
        problem=problem,
        typed=typed if problem else "",
        choices=_choices(reply, NAVIGATION + REDUNDANT),
        navigation={_action(one): one for one in _choices(reply, ()) if _action(one) in NAVIGATION},
        languages=LANGUAGES,
        linked=partial(_linked, [one for one in contacts if re.fullmatch(r"https?://\S+", one)]),
        cookie_refused=token is None and "started" in request.query,
        **(_card(request, reply, reply.plan, say) if reply.plan else {}),
    )
    response.headers["Cache-Control"] = "no-store"
    return response


@routes.post("/")
async def answer(request: web.Request) -> web.Response:
    form, known = await read_form(request), token_of(request)
    token, text = known or new_token(), form.get("text", "")
    request.app[ADMISSION].admit(client_of(request, request.app[APP].settings.web.proxies), chat_of(token))
    incoming = Incoming(text=text, choice=form.get("choice"), language=language_of(request))
    replies = Dialogue(request.app[APP]).respond(chat_of(token), incoming)
    if file := next((reply.attachment for reply in replies if reply.attachment), None):
        headers = {
            "Content-Type": file.media_type,
            "Content-Disposition": f'attachment; filename="{quote(file.name)}"',
        }
        response = web.Response(body=file.content, headers=headers)
    else:
        request.app[WAITING].put(token, replies, text[: 2 * MAX_LINE_LENGTH])
        # The marker tells a browser that refuses the cookie from one that has just arrived.
        response = web.Response(status=303, headers={"Location": "/" if known else "/?started"})
    remember(request, response, token)
    response.headers["Cache-Control"] = "no-store"
    return response
