"""The list of commands that Telegram shows, in each language."""

import asyncio
import logging
import zlib
from functools import partial

from telegram import BotCommandScopeAllGroupChats
from telegram.error import TelegramError

from bot.home.app import App
from bot.language import LANGUAGES, voice
from bot.messengers.groups import GROUP_COMMANDS
from bot.messengers.telegram.client import Client
from bot.messengers.waiting import insisting
from data.store import counters
from flows.voice import N_

RETRY_SECONDS = 60

# A tap sends the bare command at once, so none that deletes anything is here.
COMMANDS = {
    "check": N_("Plan a trip"),
    "plan": N_("See your plan"),
    "status": N_("See a place's status"),
    "why": N_("See the arithmetic"),
    "result": N_("Report a test result"),
    "subscribe": N_("Follow a place"),
    "subscriptions": N_("See or stop what you follow"),
    "language": N_("Change the language"),
    "cancel": N_("Drop this conversation"),
    "privacy": N_("See what is stored"),
    "help": N_("See what I can do"),
}

log = logging.getLogger(__name__)


async def _publish(app: App, bot: Client) -> None:
    """Only the lists that have changed, since Telegram allows few such calls."""
    for language in LANGUAGES:
        say, code = voice(language), None if language == "en" else language
        commands = [(name, say(description)) for name, description in COMMANDS.items()]
        in_groups = [command for command in commands if command[0] in GROUP_COMMANDS]
        for where, scope, listed in (
            ("all", None, commands),
            ("groups", BotCommandScopeAllGroupChats(), in_groups),
        ):
            name, checksum = f"telegram_menu:{language}:{where}", zlib.crc32(ascii((bot.id, listed)).encode())
            if counters.get(app.db, name) != checksum:
                await bot.set_my_commands(listed, scope, code)
                await insisting(app.db, partial(counters.put, app.db, name, checksum))


async def keep_menu(app: App, bot: Client) -> None:
    """Until it is up to date."""
    while True:
        try:
            return await _publish(app, bot)
        except TelegramError:
            log.warning("Telegram's menu of commands is not yet up to date. The commands still work.")
        await asyncio.sleep(RETRY_SECONDS)
