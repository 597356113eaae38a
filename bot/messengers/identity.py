"""A home knows its bot: another bot cannot reach its subscribers, and would pause every one of them."""

from hashlib import blake2b

from bot.home.app import App
from bot.runtime.restarts import SetupError
from data.store import counters, recipients


def _counter(messenger: str) -> str:
    return f"{messenger}_bot"


def claim(app: App, messenger: str, title: str, bot: str) -> None:
    """Raises SetupError if the home's subscribers on that messenger are another bot's."""
    number = int(bot) if bot.isdecimal() else int.from_bytes(blake2b(bot.encode(), digest_size=7).digest())
    known = counters.get(app.db, _counter(messenger))
    if known == number:
        return
    if known is not None and recipients.any_subscribed(app.db, messenger):
        raise SetupError(
            f"The {title} subscribers in {app.home} belong to another bot, and this one cannot reach them. "
            f"Start with the earlier bot's token. To change bots for good: pratique subscribers --new-bot {messenger}"
        )
    counters.put(app.db, _counter(messenger), number)


def release(app: App, messenger: str) -> None:
    """The next bot to connect becomes the home's."""
    counters.drop(app.db, _counter(messenger))
