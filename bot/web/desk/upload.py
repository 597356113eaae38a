"""A passenger list at the desk. It only ever rests in nameless files, which go with the request."""

import asyncio
import codecs
import logging
import os
from functools import partial
from tempfile import TemporaryFile
from typing import IO

import msgspec
from aiohttp import web

from bot.passengers.columns import role_labels
from bot.passengers.listing import LIMITS
from bot.passengers.planned_list import ADDED, UNCLEAR
from bot.passengers.preview import Preview
from bot.web.context import APP
from bot.web.desk.children import Children
from bot.web.desk.frame import desk_of, desk_page, destination
from bot.web.desk.receiving import FIELDS, TOO_LARGE, Form, receive
from bot.web.limits import client_of
from bot.web.outcome_grid import tone
from bot.web.refusal import RefusalError
from flows.facts import facts_of
from flows.pack import ISOLATION, Pack

log = logging.getLogger(__name__)

CHILDREN = web.AppKey("children", Children)
DOWNLOADS = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
# A pack's own facts are headed by their labels.
HEADINGS = {
    "origin": ("Origin",),
    "by": ("Mode",),
    "stay": ("Nights",),
    "test": ("Test result", "Test date"),
    "test_kind": ("Test type",),
}
CHUNK_BYTES = 256 * 1024
CHUNK_SECONDS = 30
NEEDS_CORRECTING = 2

routes = web.RouteTableDef()


def _page(
    request: web.Request, form: Form, *, refusal: RefusalError | None = None, preview: Preview | None = None
) -> web.Response:
    desk = desk_of(request)
    facts = facts_of(desk.pack, desk.rule)
    response = desk_page(
        request,
        "upload.html",
        desk,
        status=refusal.status if refusal else 200,
        given=dict.fromkeys(FIELDS, "")
        | ({"arrive": str(desk.day)} if desk.looks_back else {})
        | form.options,
        corrections=form.corrections,
        roles=role_labels(desk.pack),
        facts=facts,
        headings=[heading for name, fact in facts.items() for heading in HEADINGS.get(name, (fact.label,))],
        area_name=partial(request.app[APP].places.area_name, pack=desk.pack),
        limits=LIMITS,
        too_large=TOO_LARGE,
        problem=refusal.detail if refusal else "",
        preview=preview,
        own_columns=[name for name in preview.columns if name not in ADDED] if preview else [],
        outcomes=_outcomes(desk.pack, preview) if preview else {},
    )
    if refusal:
        response.headers.update(refusal.headers)
    return response


def _cause(status: int, said: str) -> RefusalError:
    cause = said.partition("Error: ")[2].strip()
    if status != NEEDS_CORRECTING or not cause:
        log.error("pratique manifest ended with status %s", status)
        return RefusalError(
            500, "The list could not be worked on. Tell the operator, and use the lookup meanwhile."
        )
    for option, label in FIELDS.items():
        cause = cause.replace(f"--{option}:", f"{label}:")
    return RefusalError(422, cause)


def _outcomes(pack: Pack, preview: Preview) -> dict[str, tuple[str, str]]:
    """The wording and the tone of each outcome counted."""
    words = {ISOLATION: "Isolate and see a clinician"} | {
        name: one.headline for name, one in pack.outcome.items()
    }
    known = {name: (words.get(name, name), tone(pack, name)) for name in preview.counts}
    return known | {UNCLEAR: ("Unclear: no outcome given", "unclear")}


async def _download(request: web.Request, planned: IO[bytes], style: str) -> web.StreamResponse:
    response = web.StreamResponse(
        headers={
            "Content-Type": DOWNLOADS[style],
            "Content-Disposition": f'attachment; filename="{destination(request).id}-outcomes.{style}"',
            "Cache-Control": "no-store",
            "X-Content-Type-Options": "nosniff",
        }
    )
    await response.prepare(request)
    if style == "csv":
        # Without it, Excel garbles every name that is not ASCII.
        await response.write(codecs.BOM_UTF8)
    while chunk := planned.read(CHUNK_BYTES):
        try:
            await asyncio.wait_for(response.write(chunk), CHUNK_SECONDS)
        except TimeoutError:
            # Whoever stops reading must not keep a place in the queue, nor take a part for the whole.
            if request.transport:
                request.transport.abort()
            break
    return response


@routes.get("/desk/list")
async def empty_form(request: web.Request) -> web.Response:
    return _page(request, Form())


@routes.post("/desk/list")
async def upload(request: web.Request) -> web.StreamResponse:
    pack, children, style = destination(request), request.app[CHILDREN], request.query.get("format", "")
    form = Form()
    try:
        with (
            children.admitting(client_of(request, request.app[APP].settings.web.proxies)),
            TemporaryFile() as listed,
            TemporaryFile() as planned,
        ):
            await receive(request, listed, form)
            arguments = (
                *(f"--{name}={value}" for name, value in (form.options | {"to": pack.id}).items()),
                *(f"--column={heading}={role}" for heading, role in form.corrections.items()),
                f"--format={style}" if style in DOWNLOADS else "--preview",
            )
            status, said = await children.run("manifest", "-", *arguments, source=listed, target=planned)
            if status not in (0, NEEDS_CORRECTING) or not os.fstat(planned.fileno()).st_size:
                raise _cause(status, said)
            if style in DOWNLOADS:
                return await _download(request, planned, style)
            preview = msgspec.json.decode(planned.read(), type=Preview)
            return _page(request, form, refusal=_cause(status, said) if status else None, preview=preview)
    except RefusalError as refusal:
        return _page(request, form, refusal=refusal)
