"""On a made-up destination that rates ten countries of 100,000 people by their cases of the last 7 days."""

import hashlib
import json
import os
import resource
import signal
import sqlite3
import subprocess
import sys
import threading
from contextlib import closing
from datetime import UTC, date, datetime, timedelta
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pandas as pd
import pytest

from bot.refresh import run as job
from bot.service.health import health

AREAS = ["JP", "KR", "TW", "AU", "NZ", "FJ", "PH", "SG", "TH", "VN"]
PACK = """
name = "Isle"
authority = "the harbour master"
timezone = "UTC"
rates = ["country"]
status = { open = { label = "open", lenient = true }, shut = { label = "shut" } }
outcome = { welcome = { headline = "Welcome" }, wait = { headline = "Wait" } }

[[rule]]
from = 2021-03-01
statuses = ["open", "shut"]
unknown = "shut"
method = "rate"
bands = [{ status = "open", under = 50 }, { status = "shut" }]
calendar = { weekday = "monday" }
decision = [{ when = { origin = "open" }, outcome = "welcome" }, { outcome = "wait" }]
"""


def counts(last, daily=1, areas=AREAS, first="2021-02-15"):
    start = date.fromisoformat(first)
    days = (start + timedelta(n) for n in range((date.fromisoformat(last) - start).days + 1))
    return "date,area,new cases,population\n" + "".join(
        f"{d},{a},{daily},100000\n" for d in days for a in areas
    )


@pytest.fixture
def isle(app, pratique, tmp_path):
    (app.packs.folder / "isle.toml").write_text(PACK)

    class Isle:
        file = tmp_path / "counts.csv"

        def refresh(self, text, today, *options):
            self.file.write_text(text)
            return pratique("refresh", self.file, *options, today=today)

        def area_status(self, day, area="JP"):
            app.clock.replay = date.fromisoformat(day)
            return app.statuses.of(app.packs.get("isle"), area, app.clock.replay)

    made = Isle()
    assert made.refresh(counts("2021-02-28"), "2021-03-01").exit_code == 0
    return made


def test_a_status_changes_only_on_publication_days(app, isle):
    isle.refresh(counts("2021-03-03", daily=10), "2021-03-04")
    held = isle.area_status("2021-03-04")
    assert (held.status, held.score, held.since) == ("open", 7, date(2021, 3, 1))
    assert (
        app.statuses.nights(app.packs.get("isle"), "JP", date.min, app.clock.replay)[-1].figures["score"]
        == 70
    )
    isle.refresh(counts("2021-03-07", daily=10), "2021-03-08")
    assert [isle.area_status(day).status for day in ("2021-03-07", "2021-03-08")] == ["open", "shut"]


def test_an_older_feed_replaces_nothing(isle):
    isle.refresh(counts("2021-03-07", daily=10), "2021-03-01")
    result = isle.refresh(counts("2021-03-06"), "2021-03-01")
    assert (result.exit_code, "older than the stored feed" in result.stderr) == (0, True)
    assert isle.area_status("2021-03-08").score == 70


def test_a_feed_that_stops_goes_stale_and_then_lapses(isle):
    isle.refresh(counts("2021-02-28"), "2021-04-30")
    # 8 March needs 7 March, which is just 7 days past the feed's end; 15 March is too far.
    seen = [isle.area_status(day) for day in ("2021-03-14", "2021-03-15", "2021-04-04", "2021-04-05")]
    assert [(one.status, one.stale) for one in seen] == [
        ("open", False),
        ("open", True),
        ("open", True),
        ("shut", True),
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("date,area,new cases,population\n", "header"),
        (counts("2021-03-07", 10)[:-12], "cut off"),
        ("<html><body>502 Bad Gateway</body></html>", "page"),
        (counts("2021-03-07", 10).replace("new cases", "colour"), "cases"),
        (counts("2021-03-07", 10, AREAS[:9]), "1 of its 10 areas are gone"),
        (counts("2021-03-07", 10) + "2099-01-01,JP,1,100000\n", "2099"),
    ],
    ids=range(7),
)
def test_a_bad_feed_is_refused_and_the_last_good_one_stands(isle, text, cause):
    result = isle.refresh(text, "2021-03-08")
    assert (result.exit_code, cause in result.stderr) == (1, True), result.stderr
    held = isle.area_status("2021-03-08")
    assert (held.score, held.since) == (7, date(2021, 3, 8))


def test_an_area_dropped_from_a_fresh_feed_is_not_lenient(isle):
    assert isle.refresh(counts("2021-03-07", areas=AREAS[1:]), "2021-03-08", "--accept-fewer").exit_code == 0
    assert [isle.area_status("2021-03-08", area).status for area in ("JP", "KR")] == ["shut", "open"]


def test_a_rolling_feed_loses_no_earlier_night(app, isle):
    isle.refresh(counts("2021-03-14", first="2021-02-22"), "2021-03-15")
    isle.area_status("2021-03-15")
    assert app.statuses.nights(app.packs.get("isle"), "JP", date.min, app.clock.replay)[0].day == date(
        2021, 2, 22
    )


def test_one_bad_source_does_not_stop_the_others_and_all_are_recorded(isle, pratique, tmp_path):
    isle.refresh(counts("2021-03-07", daily=10), "2021-03-08", tmp_path / "absent.csv")
    assert isle.area_status("2021-03-08").status == "shut"
    report = json.loads(pratique("refresh", "--history", "--json").stdout)[0]
    assert [source["result"] for source in report["sources"]] == ["read", "refused"]
    assert report["sources"][0]["sha256"] == hashlib.sha256(isle.file.read_bytes()).hexdigest()
    assert report["changes"] == [
        {"pack": "isle", "areas_scored": 10, "statuses_written": 10, "statuses_changed": 10}
    ]
    assert any("Guam lacks" in note for note in report["notes"])


def test_a_list_outranks_our_calculation_and_its_corrections_count_from_today(isle):
    isle.refresh("area,status,since\nJapan,Shut,2021-03-01\nPalau,open,2021-03-01\n", "2021-03-02")
    assert (isle.area_status("2021-03-02").status, isle.area_status("2021-03-02").basis) == (
        "shut",
        "published",
    )
    isle.refresh("area,status,since\nJapan,open,2021-03-01\n", "2021-03-04")
    assert [isle.area_status(day).status for day in ("2021-03-03", "2021-03-04")] == ["shut", "open"]
    assert [isle.area_status(day, "PW").status for day in ("2021-03-03", "2021-03-04")] == ["open", "shut"]


def test_a_configured_url_is_asked_for_conditionally_and_its_key_is_never_shown(home, isle, pratique):
    codes = []

    class Publisher(SimpleHTTPRequestHandler):
        def log_request(self, code="-", size="-"):
            codes.append(int(code))

    isle.file.write_text(counts("2021-03-07", daily=10))
    with HTTPServer(("127.0.0.1", 0), partial(Publisher, directory=isle.file.parent)) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        (home / "pratique.toml").write_text(
            f'sources = ["http://127.0.0.1:{server.server_port}/counts.csv?key=hush"]'
        )
        printed = "".join(pratique("refresh", today="2021-03-08").output for _ in range(2))
        server.shutdown()
    assert (codes, "hush" in printed, isle.area_status("2021-03-08").status) == ([200, 304], False, "shut")


def test_two_refreshes_never_overlap(home, isle, monkeypatch):
    monkeypatch.setattr(job, "LOCK_WAIT_SECONDS", 0)
    with closing(sqlite3.connect(home / "refresh.lock")) as other:
        other.execute("BEGIN EXCLUSIVE")
        result = isle.refresh(counts("2021-03-07", daily=10), "2021-03-08")
    assert (result.exit_code, "Another refresh" in result.stderr) == (1, True)


KILLED_BEFORE_COMMIT = """
import os
from data.store import refreshes
refreshes.add_report = lambda *_: os.kill(os.getpid(), 9)
"""


def fill_the_disk():
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (40_000, 40_000))


@pytest.mark.parametrize(
    ("prelude", "limit", "status"),
    [(KILLED_BEFORE_COMMIT, None, -9), ("", fill_the_disk, 1)],
    ids=["kill", "disk"],
)
def test_a_refresh_that_dies_leaves_the_previous_data_whole(app, isle, prelude, limit, status):
    def stored():
        return [
            app.db.execute(f"SELECT * FROM {table}").fetchall() for table in ("statuses", "scores", "feeds")
        ]

    before = stored()
    isle.file.write_text(counts("2021-06-30", daily=10))
    command = [sys.executable, "-c", f"{prelude}\nfrom bot.cli import main; main()", "refresh", isle.file]
    done = subprocess.run(
        command,
        env=os.environ | {"PRATIQUE_HOME": str(app.home)},
        preexec_fn=limit,
        capture_output=True,
        text=True,
    )
    assert (done.returncode, "Saving" in done.stderr, "Traceback" in done.stderr) == (status, True, False), (
        done.stderr
    )
    assert stored() == before
    assert isle.refresh(counts("2021-03-07", daily=10), "2021-03-08").exit_code == 0


def test_score_reads_files_and_stores_nothing(home, pratique, real_data):
    (home / "pratique.db").unlink()
    files = (real_data / "messy/jhu-counties-frozen.csv", real_data / "feeds/UID_ISO_FIPS_LookUp_Table.csv")
    rows = json.loads(pratique("score", "vermont", *files, "--on", "2020-08-21", "--format", "json").stdout)
    massachusetts = {row["status"] for row in rows if row["area"].startswith("US-25")}
    assert (len(rows), "no_data" in massachusetts, "green" in massachusetts) == (521, True, False)
    assert not (home / "pratique.db").exists()


def test_replaying_an_earlier_day_reopens_no_status_that_was_in_force(isle):
    isle.refresh(counts("2021-03-07", daily=10), "2021-03-08")
    assert isle.refresh(counts("2021-03-07", daily=1), "2021-03-02").exit_code == 0
    assert isle.area_status("2021-03-08").status == "shut"


def test_revised_counts_do_not_rewrite_the_archive_in_a_replay(app, pratique, real_data):
    files = (*real_data.glob("feeds/time_series*"), *real_data.glob("feeds/UID*"))
    assert pratique("refresh", *files, today="2020-07-23").exit_code == 0
    hampshire = app.statuses.of(app.packs.get("vermont"), "US-25015", date(2020, 7, 24))
    assert (hampshire.status, round(hampshire.score)) == ("yellow", 665)


LIST = "area,status,since\nPalau,shut,2021-03-01\n"


def test_a_change_announced_and_then_withdrawn_never_takes_effect(isle):
    isle.refresh(LIST + "Palau,open,2021-03-10\n", "2021-03-02")
    assert isle.area_status("2021-03-10", "PW").status == "open"
    assert isle.refresh(LIST, "2021-03-03").exit_code == 0
    assert isle.area_status("2021-03-10", "PW").status == "shut"


def test_an_old_list_does_not_bring_back_a_lenient_status(isle):
    isle.refresh("area,status,since\nPalau,shut,2021-03-03\n", "2021-03-03")
    old = LIST.replace("shut", "open")
    result = isle.refresh(old, "2021-03-04")
    assert (result.exit_code, "older than the stored list" in result.stderr) == (1, True)
    assert isle.area_status("2021-03-04", "PW").status == "shut"
    isle.refresh(old, "2021-03-04", "--accept-fewer")
    assert isle.area_status("2021-03-04", "PW").status == "open"


def test_a_refusal_stays_in_the_health_check_until_its_source_is_read(home, app, isle, pratique):
    def problems():
        return health(app, None, datetime.now(UTC))["problems"]

    (home / "pratique.toml").write_text('sources = ["nightly.csv", "other.csv"]')
    (home / "other.csv").write_text(counts("2021-03-07"))
    pratique("refresh", today="2021-03-08")
    isle.refresh(counts("2021-03-07"), "2021-03-08")
    assert ["nightly.csv was refused" in problem for problem in problems()] == [True]
    (home / "nightly.csv").write_text(counts("2021-03-07"))
    pratique("refresh", home / "nightly.csv", today="2021-03-08")
    assert problems() == []


def test_in_a_replay_new_counts_change_only_what_is_to_come(app, pratique, real_data, tmp_path):
    counties = pd.read_csv(real_data / "feeds/time_series_covid19_confirmed_US.csv")
    counties.loc[counties["FIPS"] == 33009, "7/22/20":] += 500
    counties.to_csv(tmp_path / "revised.csv", index=False)
    assert pratique("refresh", tmp_path / "revised.csv", *real_data.glob("feeds/UID*")).exit_code == 0
    app.clock.replay = date(2020, 7, 31)
    held = [app.statuses.of(app.packs.get("vermont"), "US-33009", date(2020, 7, day)) for day in (24, 31)]
    assert [one.status for one in held] == ["green", "red"]
