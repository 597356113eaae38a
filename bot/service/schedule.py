"""The nightly refresh, in a child process. The stored reports say whether one is due."""

import asyncio
import logging
import os
import sys
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from itertools import takewhile

from apscheduler.schedulers.asyncio import AsyncIOScheduler
from apscheduler.triggers.cron import CronTrigger

from bot.home.app import App
from data.store import refreshes
from data.store.refreshes import Report

COMMAND = (sys.executable, "-P", "-m", "bot", "refresh")
TIMEOUT = timedelta(hours=1)
FIRST_RETRY = timedelta(minutes=15)
MAX_RETRIES = 6
LOOK_SECONDS = 30
LOWEST_PRIORITY = 19

log = logging.getLogger(__name__)


def has_sources(app: App) -> bool:
    return bool(app.settings.sources) or any(pack.sources for pack in app.packs.own())


def nightly(app: App) -> CronTrigger:
    at = app.settings.refresh_at
    return CronTrigger(
        hour=at.hour, minute=at.minute, second=at.second, timezone=app.settings.timezone or None
    )


def due_at(app: App, now: datetime) -> datetime | None:
    """The first night after the last refresh, or sooner if that one died. None with nothing to read."""
    if not has_sources(app):
        return None
    reports = refreshes.reports(app.db, MAX_RETRIES + 1)
    if not reports or reports[0].finished > now + TIMEOUT:
        return now
    night: datetime = nightly(app).get_next_fire_time(None, reports[0].finished).astimezone(UTC)
    deaths = len(list(takewhile(lambda report: report.failures, reports)))
    retry: datetime = reports[0].finished + FIRST_RETRY * 2 ** (deaths - 1)
    return min(night, retry) if deaths else night


async def run_nightly(app: App) -> None:
    """Until cancelled."""
    alarm = asyncio.Event()

    async def ring() -> None:
        alarm.set()

    trigger = nightly(app)
    # By default a job that is over a second late is dropped.
    scheduler = AsyncIOScheduler(timezone=trigger.timezone, job_defaults={"misfire_grace_time": None})
    scheduler.add_job(ring, trigger)
    # Timers stand still while the machine sleeps, so the calendar is also looked at often.
    scheduler.add_job(ring, "interval", seconds=LOOK_SECONDS)
    scheduler.start()
    try:
        while True:
            alarm.clear()
            now = datetime.now(UTC)
            if (due := due_at(app, now)) and due <= now:
                await refresh_in_child(app)
            await alarm.wait()
    finally:
        scheduler.shutdown(wait=False)


async def refresh_in_child(app: App) -> None:
    log.info("Refreshing from the configured sources.")
    before = refreshes.reports(app.db)
    try:
        ending = await _run_child(app)
    except OSError as error:
        ending = f"It could not be started ({error.strerror})."
    if refreshes.reports(app.db) == before:
        failure = f"The nightly refresh did not finish, and will be tried again. {ending}"
        refreshes.add_report(
            app.db, Report(finished=datetime.now(UTC), today=app.clock.today(), failures=(failure,))
        )
    problems = refreshes.reports(app.db)[0].problems
    for problem in problems:
        log.warning("Refresh: %s", problem)
    if not problems:
        log.info("The refresh is done.")


async def _run_child(app: App) -> str:
    """How it ended, for when it leaves no report."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("TELEGRAM_")}
    environment |= {"PRATIQUE_HOME": str(app.home), "PRATIQUE_TODAY": str(app.clock.replay or "")}
    quiet, pipe = asyncio.subprocess.DEVNULL, asyncio.subprocess.PIPE
    # In its own session, so that Ctrl-C reaches only the server, which then ends it.
    child = await asyncio.create_subprocess_exec(
        *COMMAND, env=environment, stdin=quiet, stdout=quiet, stderr=pipe, start_new_session=True
    )
    try:
        with suppress(OSError, AttributeError):
            os.setpriority(os.PRIO_PROCESS, child.pid, LOWEST_PRIORITY)
        async with asyncio.timeout(TIMEOUT.total_seconds()):
            _, said = await child.communicate()
    except TimeoutError:
        return f"It was stopped after {TIMEOUT.total_seconds() / 60:.0f} minutes."
    finally:
        with suppress(ProcessLookupError):
            child.kill()
        status = await child.wait()
    if status < 0:
        return f"It was killed by signal {-status}: is there enough memory?"
    return said.decode(errors="replace").strip().rpartition("\n")[2] or f"Its exit status was {status}."
