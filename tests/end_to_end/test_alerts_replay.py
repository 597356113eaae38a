"""24 July to 9 November 2020, day by day, against changes worked out here from the stored rows.

PRATIQUE_LONG_TESTS=1 runs the full form: 1,000 subscribers and 24 kills.
"""

import os
import random
import re
import subprocess
import sys
import threading
import tomllib
from collections import Counter, defaultdict
from datetime import date, timedelta
from functools import cache
from pathlib import Path

import pytest

from bot.alerts import following
from bot.home.packs import BUILT_IN
from data.store.connection import transaction
from tests.support.bot_api import BotApi, server_error, time_out, too_many_requests

LONG = os.environ.get("PRATIQUE_LONG_TESTS") == "1"
SUBSCRIBERS, KILLS = (1000, 24) if LONG else (40, 4)
REPEATS_PER_KILL = 4
DAYS = [date(2020, 7, 24) + timedelta(n) for n in range(109)]
PACKS = {path.stem: tomllib.loads(path.read_text()) for path in BUILT_IN.glob("*.toml")}
STATES = {"06": "CA", "09": "CT", "23": "ME", "25": "MA", "33": "NH", "34": "NJ", "36": "NY", "42": "PA"}
IN_FORCE = {
    "guam": (date(2020, 7, 24), date(2020, 8, 20)),
    "vermont": (date(2020, 7, 24), date(2020, 11, 9)),
    "california": (date(2020, 8, 31), date(2020, 10, 5)),
}
HEADINGS = (
    r"(?P<place>.+), for (?P<pack>\w+): (?P<old>.+) → (?P<new>.+), from \w+ (?P<day>.+)",
    r"(?P<pack>\w+) now rates (?P<place>.+): (?P<new>.+), from \w+ (?P<day>.+)",
    r"(?P<pack>\w+): the rule on file ended on (?P<day>.+) 2020",
)


def status(db, pack, area, day):
    """The label that binds on a day, by the authorities' rules as they apply to these areas."""
    first, last = IN_FORCE[pack]
    state = STATES.get(area[3:5]) if area[3:].isdigit() else None
    if not first <= day <= last or (pack != "guam" and not state) or (pack == "california" and state != "CA"):
        return None
    if pack == "vermont" and state == "CA":
        return "outside the region"
    area = f"US-{state}" if pack == "guam" and state else area
    query = "SELECT since, 0, status FROM statuses WHERE pack = ? AND area = ? AND since BETWEEN ? AND ?"
    rows = [] if pack == "california" else db.execute(query, (pack, area, str(first), str(day))).fetchall()
    for listed in PACKS[pack].get("published", ()):
        named = [name for name, areas in listed["areas"].items() if area in areas] or [listed.get("unlisted")]
        if listed["since"] <= day and named[0]:
            rows.append((str(listed["since"]), 1, named[0]))
    since, _, name = max(rows)
    if pack == "vermont" and name == "green" and (day - date.fromisoformat(since)).days >= 28:
        name = "no_data"
    return PACKS[pack]["status"][name]["label"]


def short(day):
    return f"{day.day} {day:%b}"


def subscribe(app):
    """Signs everyone up, and gives the alerts that they are owed, as (day, chat, alert)."""
    chance = random.Random(1)
    rated = [area for (area,) in app.db.execute("SELECT DISTINCT area FROM statuses ORDER BY area")]
    counties = [area for area in rated if area[3:].isdigit() and area[3:5] in STATES]
    larger = ["JP", "KR", "ES", "US-CT", "US-NH", "US-NY", "US-ME", "US-TX", "US-OR"]

    @cache
    def changes(area):
        name, found = app.places.area(area).name, []
        for pack in IN_FORCE:
            labels = [status(app.db, pack, area, day) for day in DAYS]
            for day, old, new in zip(DAYS[1:], labels, labels[1:], strict=False):
                if old != new:
                    ended = (pack, None, None, None, short(day - timedelta(1)))
                    found.append((day, (pack, name, old, new, short(day)) if new else ended))
        return found

    owed = set()
    with transaction(app.db):
        for chat in range(1, SUBSCRIBERS + 1):
            for area in (*chance.sample(counties, chance.randint(1, 2)), *chance.sample(larger, chat % 2)):
                following.follow_place(app, f"telegram:{chat}", app.places.area(area))
                owed |= {(day, chat, alert) for day, alert in changes(area)}
    return owed


def alerts_in(text):
    for alert in text.split("\n\n"):
        heading = alert.partition("\n")[0]
        [found] = [match.groupdict() for form in HEADINGS if (match := re.fullmatch(form, heading))]
        yield (found["pack"].lower(), *map(found.get, ("place", "old", "new", "day")))


class Replay:
    """Drives a real process through the days, and starts it again whenever it has been killed."""

    def __init__(self, home, api):
        self.home, self.api, self.process = home, api, None
        self.kills, self.messages = 0, defaultdict(list)

    def kill(self):
        self.process.kill()

    def start(self, day):
        self.process = subprocess.Popen(
            [sys.executable, Path(__file__).with_name("alert_process.py"), self.home, str(day)],
            env=os.environ | self.api.environment | {"PYTHONPATH": str(Path(__file__).parents[2])},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
        )
        assert self.process.stdout.readline() == b"ready\n"

    def live(self, day, kill_after=None):
        seen = len(self.api.sent)
        while True:
            if self.process is None:
                self.start(day)
            self.process.stdin.write(f"{day}\n".encode())
            if kill_after is not None:
                threading.Event().wait(kill_after)
                self.kill()
            elif self.process.stdout.readline():
                break
            self.process.communicate()
            assert self.process.returncode == -9
            self.process, self.kills, kill_after = None, self.kills + 1, None
        for sent in self.api.sent[seen:]:
            self.messages[day, sent.chat].append(sent.text)

    def run(self, kills_while_queueing):
        try:
            for day in DAYS:
                self.live(day, kills_while_queueing.get(day))
        finally:
            if self.process:
                self.kill()
                self.process.communicate()

    def delivered(self):
        texts = ((key, text) for key, texts in self.messages.items() for text in texts)
        return Counter((*key, alert) for key, text in texts for alert in alerts_in(text))


@pytest.fixture
def api(home):
    (home / "pratique.toml").write_text("[telegram]\nrate_limiter = false\n")
    with BotApi() as started:
        yield started


def test_the_alerts_delivered_are_exactly_the_changes(app, api):
    owed, replay = subscribe(app), Replay(app.home, api)
    replay.run({})
    assert replay.delivered() == Counter(owed)
    assert {len(texts) for texts in replay.messages.values()} == {1}
    assert {alert[0] for _, _, alert in owed if alert[2]} == set(IN_FORCE)
    assert api.violations == []
    print(f"{SUBSCRIBERS} subscribers, {len(owed)} alerts in {len(api.sent)} messages")


def test_faults_and_kills_lose_nothing_and_repeat_little(app, api):
    owed, replay, chance = subscribe(app), Replay(app.home, api), random.Random(2)
    due = len({(day, chat) for day, chat, _ in owed})
    busy_days = sorted({day for day, _, _ in owed})
    while_queueing = {
        day: chance.uniform(0, SUBSCRIBERS / 10_000) for day in chance.sample(busy_days, KILLS // 4)
    }
    faults = [
        *["kill"] * (KILLS - len(while_queueing)),
        *[too_many_requests(1)] * (KILLS // 2),
        *[server_error(500), server_error(502), time_out(), time_out(accepted=True)] * (due // 60),
        *[time_out(accepted=True, seconds=4)] * (3 if LONG else 0),
    ]
    script = dict(zip(chance.sample(range(1, due), len(faults)), faults, strict=True))
    unanswered = sum(fault != "kill" and fault.accepted for fault in faults)

    def chaos(method, chat):
        fault = chat and script.pop(api.calls[method], None)
        # The message is then accepted, and its answer reaches nobody.
        return replay.kill() if fault == "kill" else fault

    api.chaos = chaos
    replay.run(while_queueing)
    repeats = len(api.sent) - due
    assert script == {}
    assert set(replay.delivered()) == owed
    assert replay.kills >= (20 if LONG else 3)
    assert 0 < repeats <= REPEATS_PER_KILL * replay.kills + unanswered
    print(
        f"{due} messages, {replay.kills} kills, {len(faults)} faults, {unanswered} unanswered, {repeats} repeats"
    )
