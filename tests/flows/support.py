from datetime import date
from pathlib import Path

import flows
from flows.area_status import AreaStatus
from flows.load import load_pack
from flows.planner import make_plan
from flows.trip import Trip

TEXTS = {
    path.stem: path.read_text("utf-8") for path in Path(flows.__file__).with_name("packs").glob("*.toml")
}
GUAM, VERMONT, CALIFORNIA = (load_pack(TEXTS[name], name) for name in ("guam", "vermont", "california"))

ISLE = """\
name = "Isle"
authority = "the harbour office"
timezone = "Atlantic/Azores"
rates = ["country"]

[status]
calm = { label = "calm", lenient = true }
watch = { label = "watch" }
alarm = { label = "alarm" }

[outcome.free]
headline = "Come in"

[outcome.held]
headline = "Stay in for 10 days"
steps = [
    { kind = "test_optional", negative = "free", text = "A test may free you." },
    { kind = "quarantine_ends", day = 10, text = "You are free." },
]
notes = ["Ask {authority}."]

[[rule]]
from = 2020-07-01
statuses = ["calm", "watch", "alarm"]
unknown = "alarm"
method = "rate"
bands = [{ status = "calm", under = 50 }, { status = "watch", under = 150 }, { status = "alarm" }]
test_within_days = 3
decision = [
    { when = { origin = "calm" }, outcome = "free" },
    { when = { origin = "watch", test = "valid" }, outcome = "free" },
    { outcome = "held", test_day = 5 },
]

[[example]]
origin = "alarm"
arrive = 2020-07-10
outcome = "held"
dates = { quarantine_ends = 2020-07-20 }
"""


def edited(old, new, text=ISLE):
    assert old in text
    return text.replace(old, new, 1)


def day(month_day):
    return date.fromisoformat(f"2020-{month_day}")


def area_status(status, area="XX", **more):
    return AreaStatus(
        area=area, name=f"Place {area}", status=status, basis="published", since=day("07-01"), **more
    )


def plan(pack, status, arrive, *, today=None, zones=(), **answers):
    """Dates are written "07-28". Today is the day of arrival unless given."""
    dated = {key: day(answers[key]) for key in ("tested", "result_on", "later_tested") if answers.get(key)}
    origins = [area_status(one, f"A{n}") for n, one in enumerate(status.split())]
    trip = Trip(arrive=day(arrive), **answers | dated)
    return make_plan(pack, trip, origins, day(today or arrive), zones=zones)


def dates(made):
    return {step.kind: f"{step.date:%m-%d}" for step in made.steps}


def other_text(made):
    parts = (made.notice, made.condition, *made.reasons, *made.warnings, made.grounds)
    return " ".join((*parts, *(one.text for one in (*made.steps, *made.better))))
