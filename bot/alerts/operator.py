"""Telling the operator's chat of each refresh's problems, once."""

from bot.app import App
from data.store import outbox, refreshes
from data.store.connection import transaction

LAST_REPORT = "last_report_told"
KEPT_NOTICES = 5


def queue_problems(app: App) -> int:
    db, operator = app.db, app.config.telegram.operator_chat
    if operator is None or not refreshes.reports_after(db, outbox.counter(db, LAST_REPORT) or 0):
        return 0
    chat = f"telegram:{operator}"
    with transaction(db):
        last = outbox.counter(db, LAST_REPORT)
        reports = refreshes.reports_after(db, last or 0)
        if not reports:
            return 0
        # A chat that has just been configured needs no history.
        unseen = [reports[max(reports)]] if last is None else reports.values()
        troubled = [report for report in unseen if report.problems][-KEPT_NOTICES:]
        for report in troubled:
            lines = (
                f"The refresh of {report.today} had problems. The last good data stands.",
                *report.problems,
            )
            outbox.add(db, chat, None, "refresh", "\n".join(lines).encode(errors="replace"))
        notices = [entry.id for entry in outbox.of_chat(db, chat) if entry.subscription is None]
        outbox.remove(db, notices[:-KEPT_NOTICES])
        outbox.set_counter(db, LAST_REPORT, max(reports))
    return len(troubled)
