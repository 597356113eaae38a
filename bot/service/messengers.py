"""The messengers that the operator has set up. Each is imported only then, since they are slow to load."""

import os
import re
from collections.abc import Iterator
from contextlib import AbstractContextManager

from bot.home.app import App
from bot.messengers.messenger import Messenger
from bot.runtime.restarts import SetupError
from data.store.lock import sole_use

TITLES = {"telegram": "Telegram", "email": "E-mail", "line": "LINE"}
HANDOVER_SECONDS = 1
OPERATOR = re.compile(r"telegram:-?[0-9]+|line:[UCR][0-9a-f]{32}|email:.+")


def _variable(name: str) -> str:
    return os.environ.get(name, "").strip()


def configured(app: App) -> Iterator[Messenger]:
    for chat in app.settings.operators:
        if not OPERATOR.fullmatch(chat):
            raise SetupError(
                f'{app.settings_path}: operators: "{chat}" names no chat. '
                'Give one such as "telegram:42", "email:ops@example.org" or "line:U…".'
            )
    if token := _variable("TELEGRAM_BOT_TOKEN"):
        from bot.messengers.telegram.messenger import Telegram

        yield Telegram(app, token, _variable("TELEGRAM_API_URL"))
    if app.settings.email.host:
        from bot.messengers.email.messenger import Email

        yield Email(app)
    if _variable("LINE_CHANNEL_SECRET") or _variable("LINE_CHANNEL_ACCESS_TOKEN"):
        from bot.messengers.line.messenger import Line

        yield Line(app)


def only_sender(app: App, name: str, wait_seconds: float = HANDOVER_SECONDS) -> AbstractContextManager[None]:
    """Two processes on one home would each send the replies and alerts that are owed."""
    busy = SetupError(f"Another process is already serving {TITLES[name]} from {app.home}. Stop it first.")
    return sole_use(app.home / f"{name}.lock", wait_seconds, busy)


def is_served(app: App, name: str) -> bool:
    """By another process."""
    try:
        with only_sender(app, name, 0):
            return False
    except SetupError:
        return True
