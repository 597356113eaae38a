"""What a failed send says about the chat, the message or the service."""

from telegram.error import BadRequest, Forbidden, TelegramError

# Matched by wording as well as by code, so that a proxy's own 403 or 400 page pauses nobody.
CHAT_GONE = (
    "bot was blocked",
    "bot was kicked",
    "bot is not a member",
    "bot can't initiate conversation",
    "bot can't send messages",
    "deactivated",
    "chat was deleted",
    "chat not found",
    "user not found",
    "peer_id_invalid",
    "rights to send",
    "chat_write_forbidden",
)
NOT_THE_MESSAGE = ("parsing the server response", "logged out")


def _says(error: Exception, phrases: tuple[str, ...]) -> bool:
    return any(phrase in str(error).lower() for phrase in phrases)


def chat_is_gone(error: Exception) -> bool:
    return (
        isinstance(error, Forbidden | BadRequest)
        and _says(error, CHAT_GONE)
        and not _says(error, NOT_THE_MESSAGE)
    )


def content_is_rejected(error: Exception) -> bool:
    return isinstance(error, BadRequest) and not _says(error, CHAT_GONE + NOT_THE_MESSAGE)


def may_have_arrived(error: Exception) -> bool:
    """True unless the request never left, or was answered with a refusal."""
    answered = isinstance(error, TelegramError) and type(error) is not TelegramError
    return not answered or _says(error, ("timeout", "time-out", "timed out", "unknown error"))
