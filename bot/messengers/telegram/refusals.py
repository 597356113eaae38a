"""What a failed send says about the chat, the message or the service."""

import warnings
from datetime import timedelta

from telegram.error import BadRequest, ChatMigrated, Forbidden, InvalidToken, RetryAfter, TelegramError

from bot.messengers.outcome import Outcome

# Matched by wording as well as by code, so that a proxy's own 403 or 400 page pauses nobody.
LEFT = ("bot was blocked", "bot was kicked", "bot is not a member", "deactivated", "chat was deleted")
UNKNOWN = (
    "bot can't initiate conversation",
    "bot can't send messages",
    "chat not found",
    "user not found",
    "peer_id_invalid",
)
CLOSED = (
    "rights to send",
    "need administrator rights",
    "chat_write_forbidden",
    "chat_restricted",
    "chat_send_",
    "chat_admin_required",
    "topic_closed",
    "slowmode_wait",
)
TOPIC_GONE = ("message thread not found", "topic_deleted")
NOT_THE_MESSAGE = ("parsing the server response", "logged out")

TOO_FAST = "too many requests"
TOPIC_CLOSED = "the topic is closed"
NO_RIGHTS = "the bot may not write there"
UNREACHABLE = "it cannot be reached"


def chat_name(chat: int) -> str:
    return f"telegram:{chat}"


def chat_number(name: str) -> int:
    return int(name.removeprefix("telegram:"))


def says(error: Exception, phrases: tuple[str, ...]) -> str:
    """The first of them that it does."""
    return next((phrase for phrase in phrases if phrase in str(error).lower()), "")


def seconds_to_wait(error: RetryAfter) -> float:
    # The library warns that this number will become a timedelta.
    with warnings.catch_warnings(action="ignore"):
        wait = error.retry_after
    return wait.total_seconds() if isinstance(wait, timedelta) else wait


def may_have_arrived(error: TelegramError) -> bool:
    """True unless the request never left, or was answered with a refusal."""
    return type(error) is TelegramError or bool(
        says(error, ("timeout", "time-out", "timed out", "unknown error"))
    )


def outcome_of(error: TelegramError) -> Outcome:
    """In our own words, since the library's may hold the token."""
    if isinstance(error, RetryAfter):
        return Outcome("later", TOO_FAST, seconds_to_wait(error))
    if isinstance(error, ChatMigrated):
        return Outcome("moved", moved_to=chat_name(error.new_chat_id))
    if isinstance(error, InvalidToken):
        return Outcome("outage", "it rejects the token")
    if isinstance(error, Forbidden | BadRequest) and not says(error, NOT_THE_MESSAGE):
        if phrase := says(error, LEFT + UNKNOWN):
            return Outcome("gone", phrase, by_choice=phrase in LEFT)
        if phrase := says(error, CLOSED):
            return Outcome("later", TOPIC_CLOSED if phrase == "topic_closed" else NO_RIGHTS)
        if isinstance(error, BadRequest):
            # What follows a colon may quote the message.
            return Outcome("rejected", error.message.partition(":")[0][:60].lower())
    return Outcome("outage", UNREACHABLE, may_have_arrived=may_have_arrived(error))
