"""A chat's queued alerts, brought up to date and gathered into one message."""

from typing import NamedTuple

from bot.alerts.compare import compare_chat
from bot.alerts.survey import Survey
from bot.alerts.topics import Topic, read_mark, read_subject
from bot.alerts.wording import alert_lines
from bot.home.app import App
from bot.language import voice
from data.store import chats, outbox, subscriptions
from data.store.connection import transaction
from data.store.outbox import Entry
from flows.voice import Voice

MAX_LENGTH = 4096
"""Telegram's limit, which it counts in UTF-16 code units."""
BETWEEN = "\n\n"


class Letter(NamedTuple):
    chat: str
    entries: tuple[int, ...]
    alerts: tuple[str, ...]
    """Plain text. Each one's first line is its heading."""
    footer: str = ""

    @property
    def text(self) -> str:
        return BETWEEN.join(self.alerts) + self.footer


def length(text: str) -> int:
    return len(text.encode("utf-16-le")) // 2


def _cut(text: str, room: int) -> str:
    if length(text) <= room:
        return text
    return text.encode("utf-16-le")[: 2 * (room - 1)].decode("utf-16-le", errors="ignore") + "…"


def _alert(app: App, entry: Entry, subjects: dict[int, bytes], say: Voice) -> str:
    if entry.subscription is None:
        return entry.detail.decode()
    subject, topic = read_subject(subjects[entry.subscription]), Topic.read(entry.topic)
    return "\n".join(alert_lines(app, subject, topic, read_mark(entry.detail), app.clock.today(), say))


def _footer(say: Voice) -> str:
    if say.language == "en":
        return ""
    return BETWEEN + say("Model-translated; the English text governs.") + " /language"


def take_letter(survey: Survey, chat: str, *, singly: bool = False) -> Letter | None:
    """As many whole alerts as fit. They stay queued, as ones that may have arrived."""
    app = survey.app
    with transaction(app.db):
        survey.catch_up()
        compare_chat(survey, chat)
        known = chats.get(app.db, chat)
        say = voice(known.language if known else "en")
        subjects = {one.id: one.subject for one in subscriptions.of_chat(app.db, chat)}
        letter = Letter(chat, (), (), _footer(say))
        room = MAX_LENGTH - length(letter.footer)
        for entry in outbox.of_chat(app.db, chat):
            alert = _cut(_alert(app, entry, subjects, say), room)
            # A rule's end reads the same for every place, and is said once.
            alerts = tuple(dict.fromkeys((*letter.alerts, alert)))
            if length(BETWEEN.join(alerts)) <= room and not (singly and len(alerts) > 1):
                letter = Letter(chat, (*letter.entries, entry.id), alerts, letter.footer)
        if not letter.entries:
            outbox.schedule(app.db, chat, 0)
            return None
        outbox.add_doubts(app.db, letter.entries, 1)
    return letter
