"""Undoing what a refresh did under a clock that was far ahead."""

from datetime import timedelta
from itertools import takewhile

from bot.home.app import App
from bot.refresh.intake import FUTURE_GRACE
from data.store import refreshes, statuses
from data.store.connection import transaction
from scoring.catalogue import Flag

# Going back by less than this is an ordinary use of a replay.
REPLAY_JUMP = timedelta(180)
REPORTS_SEARCHED = 100


def undo_clock_jump(app: App) -> list[str]:
    """Such a refresh carried its last scores into days that had not come, where no later one could replace them.

    Only carried statuses go, so that a clock that is now behind cannot undo those founded on counts.
    """
    today, replaying = app.clock.today(), app.clock.replay is not None
    limit = today + (REPLAY_JUMP if replaying else FUTURE_GRACE)
    days = [report.today for report in refreshes.reports(app.db, REPORTS_SEARCHED) if not report.failures]
    ahead = list(takewhile(lambda day: day > limit, days))
    if not ahead:
        return []
    sound = min([today - timedelta(1), *days[len(ahead) :][:1]])
    with transaction(app.db):
        # What the archive holds for the built-in packs was not made under any clock of ours.
        for pack in app.packs.own() if replaying else app.packs.all():
            statuses.withdraw_flagged(app.db, pack.id, int(Flag.CARRIED), after=sound)
    return [
        f"The last refresh ran on {ahead[0]}, which has not come. The statuses that it carried forward are withdrawn."
    ]
