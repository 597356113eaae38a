"""The nightly refresh, in a child process. The stored reports say whether one is due."""

import asyncio
import logging
import os
import sys
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from itertools import takewhile
from zoneinfo import ZoneInfo

from apscheduler.schedulers.asyncio import AsyncIOScheduler

from bot.home.app import App
from data.store import refreshes
from data.store.refreshes import Report

COMMAND = (sys.executable, "-P", "-m", "bot", "refresh")
TIMEOUT = timedelta(hours=1)
FIRST_RETRY = timedelta(minutes=15)
MAX_RETRIES = 6
LOOK_SECONDS = 30
LOWEST_PRIORITY = 19
MESSENGERS_OWN = ("TELEGRAM_", "LINE_", "SMTP_")

log = logging.getLogger(__name__)


def has_sources(app: App) -> bool:
    return bool(app.settings.sources) or any(pack.sources for pack in app.packs.own())


def night_after(app: App, moment: datetime) -> datetime:
    """An hour that the clocks skip counts as the next. With no zone set, the C library reads the machine's."""
    zone = ZoneInfo(app.settings.timezone) if app.settings.timezone else None
    day = moment.astimezone(zone).date()
    nights = (datetime.combine(day + timedelta(ahead), app.settings.refresh_at, zone) for ahead in range(3))
    return next(
        night for night in (datetime.fromtimestamp(one.timestamp(), UTC) for one in nights) if night > moment
    )


def due_at(app: App, now: datetime) -> datetime | None:
    """The first night after the last refresh, or sooner if that one died. None with nothing to read."""
    if not has_sources(app):
        return None
    reports = refreshes.reports(app.db, MAX_RETRIES + 1)
    if not reports or reports[0].finished > now + TIMEOUT:
        return now
    night = night_after(app, reports[0].finished)
    deaths = len(list(takewhile(lambda report: report.failures, reports)))
    retry: datetime = reports[0].finished + FIRST_RETRY * 2 ** (deaths - 1)
    return min(night, retry) if deaths else night


async def run_nightly(app: App) -> None:
    """Until cancelled."""
    alarm = asyncio.Event()

    async def ring() -> None:
        alarm.set()

    # By default a job that is over a second late is dropped.
    scheduler = AsyncIOScheduler(timezone=UTC, job_defaults={"misfire_grace_time": None})
    scheduler.start()
    try:
        while True:
            alarm.clear()
            now = datetime.now(UTC)
            if (due := due_at(app, now)) and due <= now:
                await refresh_in_child(app)
            elif due:
                scheduler.add_job(ring, "date", run_date=due, id="refresh", replace_existing=True)
            # The machine may sleep, or its clock be put back, so the calendar is also looked at often.
            with suppress(TimeoutError):
                async with asyncio.timeout(LOOK_SECONDS):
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
    environment = {name: value for name, value in os.environ.items() if not name.startswith(MESSENGERS_OWN)}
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
