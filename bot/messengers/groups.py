"""In a group only places are discussed. No trip can begin there, so no health answer or plan can be posted."""

import re

from msgspec.structs import replace

from bot.chat.messages import Incoming, Reply
from flows.voice import N_

GROUP_COMMANDS = ("status", "why", "subscribe", "subscriptions", "unsubscribe", "privacy", "forget")
NEEDING_A_PLACE = ("status", "why", "subscribe")
GROUP_BUTTONS = ("status:", "why:", "subscribe:", "unfollow:", "early:", "undo")
# Elsewhere a command with no name on it may be meant for another bot.
PRIVATE_COMMANDS = ("start", "help", "check", "plan", "result", "language", "cancel", "stop")
COMMAND = re.compile(r"/(\w+)(?:@(\w+))?(?:\s+(.*))?", re.DOTALL)

POINTER = N_(
    "In a group, try /status Tokyo or /subscribe Tokyo. A trip is private: plan it in a chat with me alone."
)


def is_addressed(text: str, bot_name: str) -> bool:
    if not (command := COMMAND.fullmatch(text)):
        return f"@{bot_name.lower()}" in text.lower()
    if command[2]:
        return command[2].lower() == bot_name.lower()
    return command[1].lower() in GROUP_COMMANDS + PRIVATE_COMMANDS


def is_public(incoming: Incoming) -> bool:
    if incoming.choice is not None:
        return incoming.choice.startswith(GROUP_BUTTONS)
    if not (command := COMMAND.fullmatch((incoming.text or "").strip())):
        return False
    name = command[1].lower()
    if name == "stop":
        # A bare one may be meant for another bot, and would stop every alert.
        return bool(command[2])
    return name in GROUP_COMMANDS and bool(command[3] or name not in NEEDING_A_PLACE)


def for_group(reply: Reply) -> Reply:
    rows = (tuple(one for one in row if one.data.startswith(GROUP_BUTTONS)) for row in reply.choices)
    return replace(reply, choices=tuple(filter(None, rows)))


def subscribes(incoming: Incoming) -> bool:
    return (incoming.choice or incoming.text or "").strip().lower().startswith(("subscribe:", "/subscribe"))
