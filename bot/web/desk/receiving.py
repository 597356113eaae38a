"""An upload, taken in piece by piece for as long as it keeps coming."""

import asyncio
from dataclasses import dataclass, field
from typing import IO

from aiohttp import BodyPartReader, web
from aiohttp.http import HttpProcessingError

from bot.passengers.listing import LIMITS
from bot.web.refusal import RefusalError
from data.tables.model import MEGABYTE

# Each is the option of `pratique manifest` that has its name.
FIELDS = {"arrive": "Arrival date", "by": "Way of travel", "date-order": "Order of dates"}
FIELD_BYTES = 1500
FORM_BYTES = 100_000
CHUNK_BYTES = 256 * 1024
IDLE_SECONDS = 5
# A sender who trickles is as stalled as one who stops.
SLOWEST_BYTES_A_SECOND = 4000
UPLOAD_SECONDS = 300
TOO_LARGE = f"The file is larger than {LIMITS.max_bytes // MEGABYTE} MB. Split it and send the parts."


@dataclass
class Form:
    options: dict[str, str] = field(default_factory=dict)
    corrections: dict[str, str] = field(default_factory=dict)
    """A role for a column, by its name."""

    def take(self, name: str, text: str) -> None:
        if text and name in FIELDS:
            self.options[name] = text
        elif text:
            heading, _, role = text.rpartition("=")
            self.corrections[heading] = role


async def _read_parts(request: web.Request, file: IO[bytes], form: Form, patience: asyncio.Timeout) -> None:
    now = asyncio.get_running_loop().time
    began = now()
    seen: list[str] = []
    async for part in await request.multipart():
        if not isinstance(part, BodyPartReader) or not _expected(part.name, seen):
            raise RefusalError(400, "The form has a field too many. Send one file at a time.")
        seen.append(part.name or "")
        text = b""
        while chunk := await part.read_chunk(CHUNK_BYTES):
            if part.name == "file":
                file.write(chunk)
            else:
                text += chunk
            if file.tell() > LIMITS.max_bytes:
                raise RefusalError(413, TOO_LARGE)
            if len(text) > FIELD_BYTES:
                raise RefusalError(400, f"{FIELDS.get(seen[-1], 'Column')}: that is too long.")
            earned = min(UPLOAD_SECONDS, file.tell() / SLOWEST_BYTES_A_SECOND)
            patience.reschedule(min(now(), began + earned) + IDLE_SECONDS)
        form.take(seen[-1], text.decode().replace("\0", " ").strip())


def _expected(name: str | None, seen: list[str]) -> bool:
    if name == "column":
        return seen.count(name) < LIMITS.max_columns
    return name in ("file", *FIELDS) and name not in seen


async def receive(request: web.Request, file: IO[bytes], form: Form) -> None:
    """Raises RefusalError."""
    if request.content_type != "multipart/form-data":
        raise RefusalError(415, "Send the list with this form.")
    if (request.content_length or 0) > LIMITS.max_bytes + FORM_BYTES:
        raise RefusalError(413, TOO_LARGE)
    try:
        async with asyncio.timeout(IDLE_SECONDS) as patience:
            await _read_parts(request, file, form, patience)
    except TimeoutError:
        raise RefusalError(408, "The upload stalled, or was too slow. Try again.") from None
    except (ValueError, AssertionError, HttpProcessingError):
        raise RefusalError(400, "The upload was cut short or damaged. Try again.") from None
    if not file.tell():
        raise RefusalError(400, "The file is empty, or none was chosen.")
