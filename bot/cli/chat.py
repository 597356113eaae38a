"""pratique chat"""

import sys
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from string import ascii_lowercase

import click

from bot.chat.dialogue import Dialogue
from bot.chat.messages import Attachment, Choice, Incoming, Reply
from bot.cli.common import with_app
from bot.cli.output import print_reply
from bot.home.app import App

CHAT = "terminal"
# Letters, since a number may be an answer; "n" and "y" are answers too.
KEYS = ascii_lowercase.replace("n", "").replace("y", "")


def _save(attachment: Attachment) -> Path:
    """In the working folder, never over another file."""
    name = Path(attachment.name)
    path = next(p for n in count() if not (p := name.with_stem(f"{name.stem}-{n}") if n else name).exists())
    path.write_bytes(attachment.content)
    return path


def _show(replies: list[Reply]) -> dict[str, Choice]:
    """Returns the choices on offer, by what one types to take them."""
    offered: dict[str, Choice] = {}
    keys = iter(KEYS)
    for reply in replies:
        click.echo()
        print_reply(reply)
        if reply.attachment:
            click.echo(f"Saved {_save(reply.attachment)}")
        for row in reply.choices:
            keyed = {next(keys, choice.label): choice for choice in row}
            click.secho("  ".join(f"[{key}] {choice.label}" for key, choice in keyed.items()), fg="cyan")
            offered |= keyed | {choice.label.casefold(): choice for choice in row}
    return offered


def _lines() -> Iterator[str]:
    typing = sys.stdin.isatty()
    while True:
        if typing:
            click.echo("> ", nl=False)
        if not (raw := sys.stdin.buffer.readline()):
            return
        line = raw.decode(sys.stdin.encoding, "replace").strip("\ufeff \t\r\n")
        if line.lower() in ("/quit", "/exit", "quit", "exit"):
            return
        if line:
            if not typing:
                click.echo(f"> {line}")
            yield line


@click.command()
@click.option("--language", help="en, ja, ko or es.")
@with_app
def chat(app: App, language: str | None) -> None:
    """The traveler's conversation in the terminal. Reads piped lines too; an unfinished one is resumed."""
    dialogue = Dialogue(app)
    current = dialogue.current(CHAT, language)
    resumed = current.kind == "question" and current.answers
    offered = _show(
        [current] if resumed else dialogue.respond(CHAT, Incoming(text="/start", language=language))
    )
    for line in _lines():
        choice = offered.get(line.casefold())
        offered = _show(
            dialogue.respond(CHAT, Incoming(choice=choice.data) if choice else Incoming(text=line))
        )
