import json
from datetime import UTC, datetime

import pytest

from bot.home import clock

PACK = """
name = "{name}"
authority = "the Health Office"
timezone = "{zone}"
rates = {rates}
lapse_after_days = 0
{top}
[status]
green = {{ label = "green", lenient = true }}
amber = {{ label = "amber" }}
red = {{ label = "red" }}
[outcome.free]
headline = "No quarantine"
[outcome.home]
headline = "Quarantine at home"
[outcome.hotel]
headline = "Quarantine in a hotel"
[[rule]]
from = 2020-01-01
statuses = ["green", "amber", "red"]
unknown = "red"
decision = [
    {{ when = {{ origin = "green" }}, outcome = "free" }},
    {{ when = {{ origin = "amber" }}, outcome = "home" }},
    {{ outcome = "hotel" }},
]
{rest}
"""


@pytest.fixture
def write_pack(home):
    def write(rest="", *, rates=("country", "region"), top="", zone="UTC", name="Testland"):
        text = PACK.format(name=name, zone=zone, rates=json.dumps(rates), top=top, rest=rest)
        (home / "packs" / f"{name.lower()}.toml").write_text(text, encoding="utf-8")

    return write


@pytest.fixture
def outcome(pratique):
    """A traveler's outcome, or what must still be asked."""

    def check(origin, arrive="2020-12-22", today="2020-12-21", to="testland"):
        result = pratique("check", "--to", to, "--from", origin, "--arrive", arrive, "--json", today=today)
        assert result.stdout, result.stderr
        plan = json.loads(result.stdout)
        return plan["outcome"] or plan["missing"]

    return check


@pytest.fixture
def set_clock(monkeypatch):
    """Sets the machine's own clock, in UTC, as a replay cannot."""

    def set_to(moment):
        class Fixed(datetime):
            @classmethod
            def now(cls, tz=None):
                return datetime.fromisoformat(moment).replace(tzinfo=UTC).astimezone(tz or UTC)

        monkeypatch.setattr(clock, "datetime", Fixed)

    return set_to
