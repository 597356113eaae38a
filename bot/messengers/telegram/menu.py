"""The list of commands that Telegram shows, in each language."""

from telegram import BotCommandScopeAllGroupChats

from bot.language import LANGUAGES, voice
from bot.messengers.telegram.client import Client
from bot.messengers.telegram.groups import GROUP_COMMANDS
from flows.voice import N_

COMMANDS = {
    "check": N_("Plan a trip"),
    "status": N_("See a place's status"),
    "why": N_("See the arithmetic"),
    "result": N_("Report a test result"),
    "subscribe": N_("Follow a place"),
    "subscriptions": N_("See what you follow"),
    "unsubscribe": N_("Stop following"),
    "language": N_("Change the language"),
    "cancel": N_("Drop this conversation"),
    "privacy": N_("See what is stored"),
    "forget": N_("Erase everything about you"),
    "help": N_("See what I can do"),
}


async def publish_menu(bot: Client) -> None:
    for language in LANGUAGES:
        say, code = voice(language), None if language == "en" else language
        commands = [(name, say(description)) for name, description in COMMANDS.items()]
        await bot.set_my_commands(commands, language_code=code)
        in_groups = [command for command in commands if command[0] in GROUP_COMMANDS]
        await bot.set_my_commands(in_groups, BotCommandScopeAllGroupChats(), code)
