"""A passenger list at the desk. It only ever rests in nameless files, which go with the request."""

import asyncio
import codecs
import logging
import os
from tempfile import TemporaryFile
from typing import IO

import msgspec
from aiohttp import BodyPartReader, web
from aiohttp.http import HttpProcessingError

from bot.passengers.planned_list import ADDED, LIMITS, UNCLEAR
from bot.web.context import APP
from bot.web.desk.children import Children
from bot.web.desk.page import desk_page, destination
from bot.web.desk.preview import Preview
from bot.web.limits import client_of
from bot.web.outcome_grid import tone
from bot.web.refusal import RefusalError
from data.tables.model import MEGABYTE
from flows.pack import ISOLATION, Pack
from flows.table import domains

log = logging.getLogger(__name__)

CHILDREN = web.AppKey("children", Children)
DOWNLOADS = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
# Each is the option of `pratique manifest` that has its name.
FIELDS = {"arrive": "Arrival date", "by": "Way of travel", "date-order": "Order of dates"}
FIELD_BYTES = 100
FORM_BYTES = 16_384
CHUNK_BYTES = 256 * 1024
UPLOAD_SECONDS = 300
NEEDS_CORRECTING = 2
TOO_LARGE = f"The file is larger than {LIMITS.max_bytes // MEGABYTE} MB. Split it and send the parts."

routes = web.RouteTableDef()


def _page(
    request: web.Request, given: dict[str, str], *, refusal: RefusalError | None = None, **result: object
) -> web.Response:
    rule = destination(request).nearest_rule(request.app[APP].clock.today())
    response = desk_page(
        request,
        "upload.html",
        status=refusal.status if refusal else 200,
        given=dict.fromkeys(FIELDS, "") | given,
        transports=domains(rule)["by"],
        limits=LIMITS,
        too_large=TOO_LARGE,
        problem=refusal.detail if refusal else "",
        **result,
    )
    response.headers.update(refusal.headers if refusal else {})
    return response


async def _read_parts(request: web.Request, file: IO[bytes], given: dict[str, str]) -> None:
    seen = set()
    async for part in await request.multipart():
        if not isinstance(part, BodyPartReader) or part.name not in ("file", *FIELDS) or part.name in seen:
            raise RefusalError(400, "The form has a field too many. Send one file at a time.")
        seen.add(part.name)
        text = b""
        while chunk := await part.read_chunk(CHUNK_BYTES):
            if part.name == "file":
                file.write(chunk)
            else:
                text += chunk
            if file.tell() > LIMITS.max_bytes:
                raise RefusalError(413, TOO_LARGE)
            if len(text) > FIELD_BYTES:
                raise RefusalError(400, f"{FIELDS[part.name]}: that is too long.")
        if text.strip():
            given[part.name] = text.decode().replace("\0", " ").strip()


async def _receive(request: web.Request, file: IO[bytes], given: dict[str, str]) -> None:
    if request.content_type != "multipart/form-data":
        raise RefusalError(415, "Send the list with this form.")
    if (request.content_length or 0) > LIMITS.max_bytes + FORM_BYTES:
        raise RefusalError(413, TOO_LARGE)
    try:
        await asyncio.wait_for(_read_parts(request, file, given), UPLOAD_SECONDS)
    except TimeoutError:
        raise RefusalError(408, "The upload took too long. Try again.") from None
    except (ValueError, AssertionError, HttpProcessingError):
        raise RefusalError(400, "The upload was cut short or damaged. Try again.") from None
    if not file.tell():
        raise RefusalError(400, "The file is empty, or none was chosen.")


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


async def _shown(request: web.Request, planned: IO[bytes], given: dict[str, str]) -> web.Response:
    with TemporaryFile() as short:
        status, _ = await request.app[CHILDREN].run("bot.web.desk.preview", source=planned, target=short)
        if status:
            raise _cause(status, "")
        preview = msgspec.json.decode(short.read(), type=Preview)
    own = [name for name in preview.columns if name not in ADDED]
    return _page(
        request, given, preview=preview, own_columns=own, outcomes=_outcomes(destination(request), preview)
    )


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
        await response.write(chunk)
    return response


@routes.get("/desk/list")
async def form(request: web.Request) -> web.Response:
    return _page(request, {})


@routes.post("/desk/list")
async def upload(request: web.Request) -> web.StreamResponse:
    pack, children, style = destination(request), request.app[CHILDREN], request.query.get("format", "")
    given: dict[str, str] = {}
    try:
        with (
            children.admitting(client_of(request, request.app[APP].settings.web.proxies)),
            TemporaryFile() as listed,
            TemporaryFile() as planned,
        ):
            await _receive(request, listed, given)
            options = given | {"to": pack.id, "format": style if style in DOWNLOADS else "json"}
            arguments = ("manifest", "-", *(f"--{name}={value}" for name, value in options.items()))
            status, said = await children.run("bot", *arguments, source=listed, target=planned)
            if status not in (0, NEEDS_CORRECTING) or not os.fstat(planned.fileno()).st_size:
                raise _cause(status, said)
            return await (
                _download(request, planned, style) if style in DOWNLOADS else _shown(request, planned, given)
            )
    except RefusalError as refusal:
        return _page(request, given, refusal=refusal)
