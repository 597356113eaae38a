"""What every command shares: the home, the replayed date, and errors as messages."""

import codecs
import functools
import io
import os
import sqlite3
import sys
import unicodedata
from collections.abc import Callable
from datetime import date
from typing import Any, NoReturn

import click

from bot.home.app import App, default_home
from bot.home.packs import UnknownPackError
from data.store.connection import StoreError, explain
from flows.mistakes import TomlError
from flows.trip import YEARS, TripError

FAILED, NEEDS_CORRECTING = 1, 2
PLAIN_SIGNS = str.maketrans(
    {"“": '"', "”": '"', "’": "'", "–": "-", "•": "*", "·": "-", "→": "->", "×": "x", "÷": "/"}
)


class Day(click.ParamType[date]):
    name = "date"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> date:
        try:
            day = date.fromisoformat(str(value))
        except ValueError:
            day = date.min
        if day.year not in YEARS:
            self.fail(f"{value!r} is not a date. Give one such as 2020-07-24.", param, ctx)
        return day


DAY = Day()


def _remember_today(context: click.Context, _: click.Parameter, day: date | None) -> None:
    if day:
        context.meta["today"] = day


today_option = click.option(
    "--today",
    type=DAY,
    expose_value=False,
    callback=_remember_today,
    help="Replay this date (or set PRATIQUE_TODAY).",
)


def _nearest_letters(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    plain = unicodedata.normalize("NFKD", error.object[error.start].translate(PLAIN_SIGNS))
    return plain.encode("ascii", "ignore").decode() or "?", error.start + 1


def print_in_any_encoding() -> None:
    """A console in cp932 has no “ô” for Côte d'Ivoire."""
    codecs.register_error("nearest", _nearest_letters)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="nearest")


def warn(message: str) -> None:
    click.echo(message, err=True)


def stop(message: str, status: int = FAILED) -> NoReturn:
    warn(f"Error: {message}")
    sys.exit(status)


def _replayed(context: click.Context) -> date | None:
    day: date | None = context.meta.get("today")
    if day is None and (text := os.environ.get("PRATIQUE_TODAY")):
        try:
            day = DAY.convert(text, None, None)
        except click.BadParameter as error:
            stop(f"PRATIQUE_TODAY: {error.message}", NEEDS_CORRECTING)
    return day


def with_app(command: Callable[..., None]) -> Callable[..., None]:
    """Adds --today, passes the App first, and never lets a traceback through."""

    @today_option
    @functools.wraps(command)
    def run(**options: Any) -> None:
        replay = _replayed(click.get_current_context())
        if replay:
            warn(f"Replaying {replay}: nothing published after that day is visible.")
        app = App(default_home(), replay)
        try:
            command(app, **options)
        except (click.ClickException, click.Abort, click.exceptions.Exit, BrokenPipeError):
            raise
        except Exception as error:
            if os.environ.get("PRATIQUE_DEBUG"):
                raise
            stop(*_explained(error, app))
        finally:
            app.close()

    return run


def _explained(error: Exception, app: App) -> tuple[str, int]:
    match error:
        case TripError():
            return f"--{error.option.replace('_', '-')}: {error}" if error.option else str(
                error
            ), NEEDS_CORRECTING
        case TomlError() | UnknownPackError():
            return str(error), NEEDS_CORRECTING
        case StoreError():
            return str(error), FAILED
        case sqlite3.Error():
            return str(explain(error, app.database_path)), FAILED
        case OSError():
            return f"{error.filename or app.home}: {error.strerror or error}.", FAILED
        case MemoryError():
            return "There is not enough memory for that.", FAILED
    return f"An unexpected fault ({error!r}). Set PRATIQUE_DEBUG=1 for details, and please report it.", FAILED
