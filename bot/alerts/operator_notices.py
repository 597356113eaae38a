"""Telling the operator's chats, once each, of a refresh's problems, a broken pack and paused subscribers."""

import time
import zlib
from collections.abc import Iterator

from bot.home.app import App
from bot.home.packs import UnknownPackError
from data.store import counters, outbox, recipients, refreshes
from data.store.connection import transaction

LAST_REPORT, PACK_TOLD, PAUSES_TOLD = "last_report_told", "pack_told:", "pauses_told"
KEPT_NOTICES = 10
SILENCED = "Its followers get no alerts, and its trips cannot be planned."
PAUSES_TOLD_EVERY = {recipients.REFUSED: 3600, recipients.BY_CHOICE: 24 * 3600}


def operators(app: App) -> list[str]:
    number = app.settings.telegram.operator_chat
    return list(dict.fromkeys((*app.settings.operators, *([] if number is None else [f"telegram:{number}"]))))


def tell_operator(app: App, notice: str) -> None:
    """Its first line is its heading. A chat that cannot be reached keeps only the latest few."""
    with transaction(app.db):
        for chat in operators(app):
            outbox.add(app.db, chat, None, "operator", notice.encode(errors="replace"))
            waiting = [entry.id for entry in outbox.of_chat(app.db, chat) if entry.subscription is None]
            outbox.remove(app.db, waiting[:-KEPT_NOTICES])


def _refresh_notices(app: App) -> Iterator[str]:
    last = counters.get(app.db, LAST_REPORT)
    if reports := refreshes.reports_after(app.db, last or 0):
        counters.put(app.db, LAST_REPORT, max(reports))
        # A chat that has just been configured needs no history.
        for report in [reports[max(reports)]] if last is None else reports.values():
            if report.problems:
                heading = f"The refresh of {report.today} had problems. The last good data stands."
                yield "\n".join((heading, *report.problems))


def _pack_trouble(app: App, name: str) -> str:
    if name not in app.packs.files():
        return f'The rule pack "{name}" is gone.\n{SILENCED}'
    try:
        app.packs.get(name)
    except UnknownPackError as error:
        return f"A rule pack is broken.\n{error}\n{SILENCED}"
    return ""


def _pack_news(app: App) -> dict[str, tuple[int, str]]:
    """Each pack whose state is not the one last told: that state's checksum, and its notice if any."""
    told = counters.starting(app.db, PACK_TOLD)
    troubles = {name: _pack_trouble(app, name) for name in sorted({*told, *app.packs.files()})}
    states = {name: (zlib.crc32(text.encode(errors="replace")), text) for name, text in troubles.items()}
    return {name: state for name, state in states.items() if told.get(name) != state[0]}


def queue_problems(app: App) -> int:
    db = app.db
    if not operators(app):
        return 0
    if not (_pack_news(app) or refreshes.reports_after(db, counters.get(db, LAST_REPORT) or 0)):
        return 0
    with transaction(db):
        notices = list(_refresh_notices(app))
        for name, (state, notice) in _pack_news(app).items():
            counters.put(db, PACK_TOLD + name, state)
            notices += [notice] if notice else []
        for notice in notices:
            tell_operator(app, notice)
    return min(len(notices), KEPT_NOTICES)


def queue_pauses(app: App) -> None:
    """As a digest, since people block a bot every day."""
    db, now = app.db, int(time.time())
    last = counters.get(db, PAUSES_TOLD) or 0
    last = 0 if last > now else last
    paused = {how: recipients.troubles(db, how, last, now) for how in PAUSES_TOLD_EVERY}
    if any(paused[how] and now - last >= seconds for how, seconds in PAUSES_TOLD_EVERY.items()):
        lines = (f"{one.messenger}: {one.chats} ({one.why})" for some in paused.values() for one in some)
        advice = (
            "Each resumes when it next writes. `pratique subscribers` lists them, and --resume tries again."
        )
        with transaction(db):
            counters.put(db, PAUSES_TOLD, now)
            tell_operator(app, "\n".join(("Subscribers were paused.", *lines, advice)))
