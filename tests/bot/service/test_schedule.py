import asyncio
import json
import os
import sys
import time
from datetime import UTC, datetime, timedelta

import pytest

from bot.runtime import restarts
from bot.runtime.log import DiscreetFormatter
from bot.service import schedule
from bot.service.health import health
from data.store import refreshes
from data.store.refreshes import Report, SourceReport


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


def configure(app, at="03:00", zone="Asia/Tokyo"):
    app.settings_path.write_text(f'sources = ["feeds"]\nrefresh_at = "{at}"\ntimezone = "{zone}"\n')


def record(app, finished, **more):
    refreshes.add_report(app.db, Report(finished=finished, today=finished.date(), **more))


def child_is(monkeypatch, code):
    monkeypatch.setattr(schedule, "COMMAND", (sys.executable, "-S", "-c", code))


async def until(condition):
    async with asyncio.timeout(30):
        while not condition():
            await asyncio.sleep(0.01)


def test_with_no_sources_nothing_is_ever_due(app):
    assert schedule.due_at(app, utc("2026-01-01")) is None


def test_a_home_that_was_never_refreshed_is_due_at_once(app):
    configure(app)
    assert schedule.due_at(app, utc("2026-01-01")) == utc("2026-01-01")


@pytest.mark.parametrize(
    ("at", "zone", "last", "due"),
    [
        ("03:00", "Asia/Tokyo", "2026-01-01 17:59", "2026-01-01 18:00"),
        ("03:00", "Asia/Tokyo", "2026-01-01 18:01", "2026-01-02 18:00"),
        # New York's clocks skip from 02:00 to 03:00 on 8 March.
        ("02:30", "America/New_York", "2026-03-07 07:31", "2026-03-08 07:30"),
        ("02:30", "America/New_York", "2026-03-08 07:31", "2026-03-09 06:30"),
        ("00:00", "America/New_York", "2026-03-08 05:01", "2026-03-09 04:00"),
        # Santiago has no midnight on 6 September, and New York has 01:30 twice on 1 November.
        ("00:00", "America/Santiago", "2026-09-05 04:01", "2026-09-06 04:00"),
        ("01:30", "America/New_York", "2026-11-01 05:31", "2026-11-02 06:30"),
    ],
)
def test_the_first_night_after_the_last_refresh_stays_due(app, at, zone, last, due):
    configure(app, at, zone)
    record(app, utc(last))
    assert schedule.due_at(app, utc("2026-12-01")) == utc(due)


@pytest.mark.parametrize(("setting", "due"), [("JST-9", "2026-01-01 18:00"), ("UTC0", "2026-01-02 03:00")])
def test_the_machines_zone_may_be_a_posix_rule(app, monkeypatch, setting, due):
    configure(app, zone="")
    record(app, utc("2026-01-01 12:00"))
    with monkeypatch.context() as patch:
        patch.setenv("TZ", setting)
        time.tzset()
        found = schedule.due_at(app, utc("2026-01-01 13:00"))
    time.tzset()
    assert found == utc(due)


async def test_refreshes_resume_once_a_clock_that_was_a_year_ahead_is_put_back(app, monkeypatch):
    ahead, runs = [timedelta(365)], []

    class Jumpy(datetime):
        @classmethod
        def now(cls, tz=None):
            return datetime.now(tz) + ahead[0]

    async def refresh(app):
        runs.append(ahead[0].days)
        record(app, Jumpy.now(UTC))

    configure(app, f"{datetime.now(UTC) + timedelta(hours=12):%H:%M}", "UTC")
    for module in ("bot.service.schedule", "apscheduler.schedulers.base"):
        monkeypatch.setattr(f"{module}.datetime", Jumpy)
    monkeypatch.setattr(schedule, "refresh_in_child", refresh)
    monkeypatch.setattr(schedule, "LOOK_SECONDS", 0.02)
    running = asyncio.create_task(schedule.run_nightly(app))
    await until(lambda: runs)
    ahead[0] = timedelta()
    await until(lambda: len(runs) > 1)
    await asyncio.sleep(0.1)
    running.cancel()
    assert runs == [365, 0]


def test_each_death_doubles_the_wait_but_never_past_the_next_night(app):
    configure(app)
    waits, died = [], utc("2026-01-01 08:00")
    for _ in range(8):
        record(app, died, failures=("killed",))
        waits.append((schedule.due_at(app, died) - died) / timedelta(minutes=1))
    assert waits == [15, 30, 60, 120, 240, 480, 600, 600]


async def test_the_child_gets_the_date_and_a_low_priority_but_no_token(app, monkeypatch, tmp_path):
    monkeypatch.setenv("TELEGRAM_BOT_TOKEN", "1:secret")
    seen = tmp_path / "seen.json"
    child_is(
        monkeypatch,
        "import json, os, time\n"
        "while os.nice(0) < 19: time.sleep(0.01)\n"
        f"json.dump(dict(os.environ), open({str(seen)!r}, 'w'))",
    )
    monkeypatch.setattr(schedule, "TIMEOUT", timedelta(seconds=30))
    await schedule.refresh_in_child(app)
    environment = json.loads(seen.read_text())
    assert (environment["PRATIQUE_TODAY"], environment["PRATIQUE_HOME"]) == ("2020-07-24", str(app.home))
    assert "1:secret" not in environment.values()


@pytest.mark.parametrize(
    ("code", "seconds", "cause"),
    [
        ("import os; os.kill(os.getpid(), 9)", 30, "killed by signal 9"),
        ("raise SystemExit('Error: the disk is full')", 30, "the disk is full"),
        ("import time; time.sleep(60)", 0.1, "stopped after"),
    ],
)
async def test_a_child_that_leaves_no_report_is_recorded(app, monkeypatch, code, seconds, cause):
    child_is(monkeypatch, code)
    monkeypatch.setattr(schedule, "TIMEOUT", timedelta(seconds=seconds))
    await schedule.refresh_in_child(app)
    found = health(app, None, datetime.now(UTC))
    assert found["status"] == "degraded" and cause in found["problems"][0]


async def test_a_night_slept_through_runs_on_waking_and_stopping_ends_the_child(app, monkeypatch, tmp_path):
    configure(app, f"{datetime.now(UTC) + timedelta(hours=12):%H:%M}", "UTC")
    record(app, datetime.now(UTC))
    pid = tmp_path / "pid"
    child_is(monkeypatch, f"import os, time; open({str(pid)!r}, 'w').write(str(os.getpid())); time.sleep(60)")
    monkeypatch.setattr(schedule, "LOOK_SECONDS", 0.02)
    task = asyncio.create_task(schedule.run_nightly(app))
    await asyncio.sleep(0.2)
    assert not pid.exists()
    # To the process, a day's sleep looks like this: no timer has fired, and the last refresh is old.
    record(app, datetime.now(UTC) - timedelta(days=1))
    await until(lambda: pid.exists() and pid.read_text())
    task.cancel()
    await asyncio.wait([task])
    with pytest.raises(ProcessLookupError):
        os.kill(int(pid.read_text()), 0)


async def test_it_runs_at_the_set_time(app, monkeypatch):
    soon = datetime.now(UTC) + timedelta(seconds=1.2)
    configure(app, f"{soon:%H:%M:%S}", "UTC")
    record(app, soon - timedelta(hours=1))
    child_is(monkeypatch, "raise SystemExit('ran')")
    monkeypatch.setattr(schedule, "LOOK_SECONDS", 3600)
    task = asyncio.create_task(schedule.run_nightly(app))
    await until(lambda: refreshes.reports(app.db)[0].failures)
    task.cancel()
    await asyncio.wait([task])
    assert refreshes.reports(app.db)[0].finished >= soon.replace(microsecond=0)


def test_health_names_what_is_wrong_but_no_folder(app):
    configure(app)
    (app.home / "packs" / "isle.toml").write_text("name = ")
    refused = (
        SourceReport("/srv/our feeds/owid.csv", "refused", message="/srv/our feeds/owid.csv is empty."),
        SourceReport("https://internal.example/private/daily.csv", "refused", message="HTTP 500."),
    )
    record(app, utc("2026-01-01 17:00"), sources=refused, failures=(f"{app.database_path} is full.",))
    problems = health(app, None, utc("2026-01-02"))["problems"]
    expected = ("owid.csv is empty", "daily.csv", "pratique.db", "overdue", "isle.toml")
    for problem, words in zip(problems, expected, strict=True):
        assert words in problem and "/" not in problem


def test_health_fails_only_with_the_database(app):
    assert health(app, None, datetime.now(UTC))["status"] == "ok"
    app.db.close()
    assert health(app, None, datetime.now(UTC))["status"] == "failing"


async def test_a_part_that_dies_is_restarted_and_its_words_stay_out_of_the_log(monkeypatch, caplog):
    monkeypatch.setattr(restarts, "FIRST_RESTART_SECONDS", 0.01)
    caplog.handler.setFormatter(DiscreetFormatter("1:secret"))
    runs, answer = [], "my test was positive"

    async def work():
        runs.append(1)
        raise ValueError(answer)

    task = asyncio.create_task(restarts.keep_running("Part 1:secret", work))
    await until(lambda: len(runs) >= 2)
    task.cancel()
    assert "Part [token] failed" in caplog.text and "ValueError" in caplog.text
    assert answer not in caplog.text
