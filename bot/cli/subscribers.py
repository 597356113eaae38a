"""pratique subscribers"""

from datetime import UTC, datetime

import click

from bot.alerts import pausing
from bot.cli.common import NEEDS_CORRECTING, stop, warn, with_app
from bot.cli.output import format_option, print_rows
from bot.home.app import App
from bot.messengers import identity
from data.store import outbox, recipients
from data.store.connection import transaction
from data.store.recipients import Troubled

COLUMNS = ("chat", "state", "why", "since", "waiting", "rejected")
STATES = {recipients.ACTIVE: "failing", recipients.REFUSED: "paused", recipients.BY_CHOICE: "left"}


def _row(one: Troubled) -> dict[str, object]:
    since = one.since and datetime.fromtimestamp(one.since, UTC).isoformat(timespec="seconds")
    values = (one.chat, STATES[one.paused], one.why, since, one.waiting, one.rejected)
    return dict(zip(COLUMNS, values, strict=True))


def _retry(app: App, troubled: list[Troubled]) -> None:
    with transaction(app.db):
        for one in troubled:
            pausing.retry(app, one.chat)
    click.echo(f"Chats to be tried again: {len(troubled)}.")


@click.command()
@click.argument("chats", nargs=-1, metavar="[CHAT]...")
@click.option("--resume", is_flag=True, help="Try them again. One that left is tried only if it is named.")
@click.option(
    "--new-bot", type=click.Choice(["telegram", "line"]), help="Let another bot take over its subscribers."
)
@format_option
@with_app
def subscribers(app: App, chats: tuple[str, ...], resume: bool, new_bot: str | None, style: str) -> None:
    """List the chats that are not getting their alerts. A CHAT is one of them, or a messenger's name."""
    everyone = recipients.troubled(app.db)
    if new_bot:
        identity.release(app, new_bot)
        click.echo(
            "The next bot to connect is this home's. People must write to it before it can reach them."
        )
        chats, resume = (new_bot,), True
    elif unknown := [name for name in chats if ":" in name and name not in {one.chat for one in everyone}]:
        stop(f"{unknown[0]} is not paused or failing. See: pratique subscribers", NEEDS_CORRECTING)
    chosen = [one for one in everyone if not chats or {one.chat, one.chat.partition(":")[0]} & set(chats)]
    if resume:
        return _retry(app, [one for one in chosen if one.paused != recipients.BY_CHOICE or one.chat in chats])
    counts = outbox.counts(app.db)
    warn(
        f"Subscribers: {counts['subscribers']}. Alerts queued: {counts['queued']}. "
        f"Chats that are not getting theirs: {len(everyone)}."
    )
    return print_rows([_row(one) for one in chosen], style, COLUMNS)
