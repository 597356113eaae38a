"""The operator's settings, from pratique.toml."""

from datetime import time
from pathlib import Path
from typing import Annotated
from zoneinfo import ZoneInfo

from msgspec import Meta

from data.tables import TableError, decode
from flows.mistakes import MAX_TOML_CHARACTERS, TomlError, convert, parse
from flows.pack import Part

Count = Annotated[int, Meta(ge=0)]


class TelegramConfig(Part, frozen=True, kw_only=True):
    operator_chat: int | None = None
    webhook_url: str = ""
    webhook_secret: str = ""
    rate_limiter: bool = True


class WebConfig(Part, frozen=True, kw_only=True):
    public_url: str = ""
    max_body_bytes: Annotated[int, Meta(ge=1)] = 64_000
    requests_per_minute: Count = 600
    new_chats_per_hour: Count = 1000
    proxies: Count = 0


class Config(Part, frozen=True, kw_only=True):
    sources: tuple[str, ...] = ()
    refresh_at: time = time(3)
    timezone: str = ""
    telegram: TelegramConfig = TelegramConfig()
    web: WebConfig = WebConfig()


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


def load_config(path: Path) -> Config:
    if not path.exists():
        return Config()
    try:
        document = parse(read_toml_text(path))
        if isinstance(clock := document.get("refresh_at"), str) and clock.count(":") == 1:
            document["refresh_at"] = f"{clock.zfill(5)}:00"
        config = convert(document, Config)
        _check_zone(config.timezone)
    except TomlError as error:
        raise TomlError(f"{path}: {error}") from None
    return config


def _check_zone(name: str) -> None:
    try:
        ZoneInfo(name or "UTC")
    except (KeyError, ValueError, OSError):
        raise TomlError(f'timezone: "{name}" is unknown. Use a name such as "Asia/Tokyo".') from None
