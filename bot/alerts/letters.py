"""A chat's queued alerts, brought up to date and gathered into one message."""

import re
import uuid
from typing import NamedTuple

from bot.alerts.compare import compare_chat
from bot.alerts.survey import Survey
from bot.alerts.topics import Topic, read_mark, read_subject
from bot.alerts.wording import alert_lines
from bot.home.app import App
from bot.language import voice
from data.store import chats, outbox, recipients, subscriptions, threads
from data.store.connection import transaction
from data.store.outbox import Entry
from flows.voice import Voice

MAX_LENGTH = 4096
"""In UTF-16 code units, as messengers count."""
BETWEEN = "\n\n"
COMMAND = re.compile(r"(?<![A-Za-z0-9/.])/(?:check|result|plan|why)(?![A-Za-z])")


class Letter(NamedTuple):
    chat: str
    entries: tuple[int, ...]
    alerts: tuple[str, ...]
    """Plain text. Each one's first line is its heading."""
    footer: str = ""
    language: str = "en"
    about: tuple[tuple[int | None, str], ...] = ()
    """Each entry's subscription and kind of topic; for a notice, None and "operator"."""
    silent: bool = False
    thread: int = threads.MAIN

    @property
    def text(self) -> str:
        return BETWEEN.join(self.alerts) + self.footer

    @property
    def key(self) -> str:
        """The same at each try, for as long as the content is."""
        return str(uuid.uuid5(uuid.NAMESPACE_OID, ascii(self)))


def length(text: str) -> int:
    return len(text.encode("utf-16-le")) // 2


def _cut(text: str, room: int) -> str:
    if length(text) <= room:
        return text
    return text.encode("utf-16-le")[: 2 * (room - 1)].decode("utf-16-le", errors="ignore") + "…"


def _alert(app: App, entry: Entry, subjects: dict[int, bytes], say: Voice, commands: bool) -> str:
    if entry.subscription is None:
        return entry.detail.decode()
    subject, topic = read_subject(subjects[entry.subscription]), Topic.read(entry.topic)
    lines = alert_lines(app, subject, topic, read_mark(entry.detail), say)
    return "\n".join(line for line in lines if commands or not COMMAND.search(line))


def _footer(say: Voice, commands: bool) -> str:
    if say.language == "en":
        return ""
    return BETWEEN + say("Model-translated; the English text governs.") + (" /language" if commands else "")


def _is_night(app: App) -> bool:
    start, end = app.settings.quiet_hours
    return (app.clock.now().hour - start) % 24 < (end - start) % 24


def _next_thread(app: App, chat: str) -> tuple[int, list[Entry]]:
    """After each failure the next thread has its turn, so that a closed one holds up no other."""
    thread_of, waiting = threads.of_chat(app.db, chat), dict[int, list[Entry]]()
    for entry in outbox.of_chat(app.db, chat):
        if entry.rejected is None:
            waiting.setdefault(thread_of.get(entry.subscription or 0, threads.MAIN), []).append(entry)
    turns = list(waiting.items()) or [(threads.MAIN, [])]
    return turns[recipients.failures(app.db, chat) % len(turns)]


def take_letter(
    survey: Survey, chat: str, *, singly: bool = False, most: int = MAX_LENGTH, commands: bool = True
) -> Letter | None:
    """As many whole alerts as fit. They stay queued, as ones that may have arrived."""
    app = survey.app
    with transaction(app.db):
        survey.catch_up()
        compare_chat(survey, chat)
        known = chats.get(app.db, chat)
        say = voice(known.language if known else "en")
        subjects = {one.id: one.subject for one in subscriptions.of_chat(app.db, chat)}
        thread, waiting = _next_thread(app, chat)
        footer, alerts, taken = _footer(say, commands), tuple[str, ...](), []
        room = most - length(footer)
        for entry in waiting:
            if not (alert := _cut(_alert(app, entry, subjects, say, commands), room)):
                outbox.remove(app.db, [entry.id])
                continue
            # A rule's end reads the same for every place, and is said once.
            more = tuple(dict.fromkeys((*alerts, alert)))
            if length(BETWEEN.join(more)) <= room and not (singly and len(more) > 1):
                alerts = more
                taken.append(entry)
        if not taken:
            recipients.schedule(app.db, chat, 0)
            return None
        entries = tuple(entry.id for entry in taken)
        outbox.add_doubts(app.db, entries, 1)
    about = tuple((entry.subscription, entry.topic.partition(" ")[0]) for entry in taken)
    # A reminder is due only by day where its traveler is.
    silent = _is_night(app) and all(kind != "reminder" for _, kind in about)
    return Letter(chat, entries, alerts, footer, say.language, about, silent, thread)
