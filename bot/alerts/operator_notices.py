"""Telling the operator's chat, once, of each refresh's problems and of a pack that breaks or goes."""

import zlib
from collections.abc import Iterator

from bot.home.app import App
from bot.home.packs import UnknownPackError
from data.store import outbox, refreshes
from data.store.connection import transaction

LAST_REPORT = "last_report_told"
PACK_TOLD = "pack_told:"
KEPT_NOTICES = 5
SILENCED = "Its followers get no alerts, and its trips cannot be planned."


def _refresh_notices(app: App) -> Iterator[str]:
    last = outbox.counter(app.db, LAST_REPORT)
    if reports := refreshes.reports_after(app.db, last or 0):
        outbox.set_counter(app.db, LAST_REPORT, max(reports))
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
    told = outbox.counters(app.db, PACK_TOLD)
    troubles = {name: _pack_trouble(app, name) for name in sorted({*told, *app.packs.files()})}
    states = {name: (zlib.crc32(text.encode(errors="replace")), text) for name, text in troubles.items()}
    return {name: state for name, state in states.items() if told.get(name) != state[0]}


def queue_problems(app: App) -> int:
    db, operator = app.db, app.settings.telegram.operator_chat
    if operator is None:
        return 0
    if not (_pack_news(app) or refreshes.reports_after(db, outbox.counter(db, LAST_REPORT) or 0)):
        return 0
    chat = f"telegram:{operator}"
    with transaction(db):
        notices = list(_refresh_notices(app))
        for name, (state, notice) in _pack_news(app).items():
            outbox.set_counter(db, PACK_TOLD + name, state)
            notices += [notice] if notice else []
        for notice in notices[-KEPT_NOTICES:]:
            outbox.add(db, chat, None, "operator", notice.encode(errors="replace"))
        waiting = [entry.id for entry in outbox.of_chat(db, chat) if entry.subscription is None]
        outbox.remove(db, waiting[:-KEPT_NOTICES])
    return min(len(notices), KEPT_NOTICES)
