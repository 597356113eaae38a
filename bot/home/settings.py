"""The operator's settings, from pratique.toml."""

import re
from datetime import time
from pathlib import Path
from typing import Annotated, Literal
from zoneinfo import ZoneInfo

from msgspec import Meta

from data.tables import TableError, decode
from flows.mistakes import MAX_TOML_CHARACTERS, TomlError, convert, parse
from flows.part import Part

Count = Annotated[int, Meta(ge=0)]
Hour = Annotated[int, Meta(ge=0, le=23)]


class TelegramSettings(Part, frozen=True, kw_only=True):
    operator_chat: int | None = None
    webhook_url: str = ""
    webhook_secret: str = ""
    rate_limiter: bool = True


class EmailSettings(Part, frozen=True, kw_only=True):
    host: str = ""
    port: Annotated[int, Meta(ge=1, le=65535)] = 587
    security: Literal["starttls", "tls", "none"] = "starttls"
    user: str = ""
    sender: str = ""
    confirmations_per_hour: Annotated[int, Meta(ge=1)] = 200


class WebSettings(Part, frozen=True, kw_only=True):
    public_url: str = ""
    max_body_bytes: Annotated[int, Meta(ge=1)] = 64_000
    requests_per_minute: Count = 600
    new_chats_per_hour: Count = 1000
    proxies: Count = 0


class Settings(Part, frozen=True, kw_only=True):
    sources: tuple[str, ...] = ()
    refresh_at: time = time(3)
    timezone: str = ""
    operators: tuple[str, ...] = ()
    quiet_hours: tuple[Hour, Hour] = (22, 8)
    telegram: TelegramSettings = TelegramSettings()
    email: EmailSettings = EmailSettings()
    web: WebSettings = WebSettings()


def read_toml_text(path: Path) -> str:
    """Whatever encoding and line ends an editor saved it with."""
    try:
        with path.open("rb") as file:
            text = decode(file.read(4 * MAX_TOML_CHARACTERS + 1))
    except TableError as error:
        raise TomlError(str(error)) from None
    except OSError as error:
        raise TomlError(f"cannot be read: {error.strerror}") from None
    return text.replace("\r\n", "\n").replace("\r", "\n")


def load_settings(path: Path) -> Settings:
    if not path.exists():
        return Settings()
    try:
        document = parse(read_toml_text(path))
        if "refresh_at" in document:
            document["refresh_at"] = _time_of_day(str(document["refresh_at"]))
        settings = convert(document, Settings)
        _check_zone(settings.timezone)
        if settings.web.public_url and not settings.web.public_url.startswith(("http://", "https://")):
            raise TomlError('web.public_url: start it with "https://".')
    except TomlError as error:
        raise TomlError(f"{path}: {error}") from None
    return settings


def _time_of_day(text: str) -> str:
    if found := re.fullmatch(r"([01]?[0-9]|2[0-3])(:[0-5][0-9])(:[0-5][0-9])?", text):
        return f"{found[1]:0>2}{found[2]}{found[3] or ':00'}"
    raise TomlError('refresh_at: give a time on the 24-hour clock, such as "03:00".')


def _check_zone(name: str) -> None:
    try:
        ZoneInfo(name or "UTC")
    except (KeyError, ValueError, OSError):
        raise TomlError(f'timezone: "{name}" is unknown. Use a name such as "Asia/Tokyo".') from None
