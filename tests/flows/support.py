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
DATED = ("tested", "result_on", "later_tested", "depart", "left")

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
    dated = {key: day(answers[key]) for key in DATED if answers.get(key)}
    origins = [area_status(one, f"A{n}") for n, one in enumerate(status.split())]
    trip = Trip(arrive=day(arrive), **answers | dated)
    return make_plan(pack, trip, origins, day(today or arrive), zones=zones)


def dates(made):
    return {step.kind: f"{step.date:%m-%d}" for step in made.steps}


def other_text(made):
    parts = (made.notice, made.condition, *made.reasons, *made.warnings, made.grounds)
    return " ".join((*parts, *(one.text for one in (*made.steps, *made.better))))


PORT = """\
name = "Port"
authority = "the port office"
timezone = "Asia/Kolkata"
rates = ["country"]
tests = false

[status]
calm = { label = "calm", lenient = true }
watch = { label = "watch" }
alarm = { label = "alarm" }

[fact.job]
label = "Job"
question = "What do you do?"
values = { crew = "Ship's crew", other = "Anything else" }

[fact.age]
label = "Age"
question = "How old are you?"
ages = [{ value = "infant", under = "9 months" }, { value = "child", up_to = "10 years" }, { value = "adult" }]

[fact.shot]
label = "Vaccination"
question = "When was your shot?"
none = "I have not had one"
bands = [{ value = "new", under = "10 days" }, { value = "valid", up_to = "9 months" }, { value = "old" }]
better.valid = "get vaccinated by {date}"

[outcome.free]
headline = "Come in"
instead = "Come freely"

[outcome.held]
headline = "Held"
steps = [
    { kind = "form", day = -3, text = "The form opens." },
    { kind = "quarantine_ends", after = "left", day = 6, text = "You are free." },
    { kind = "quarantine_ends", after = "shot", day = 10, text = "Your certificate is valid." },
]

[outcome.barred]
headline = "Not admitted"
refused = true

[[rule]]
from = 2020-07-01
statuses = ["calm", "watch", "alarm"]
unknown = "alarm"
history = { days = 6, connections = 12 }
decision = [
    { when = { origin = "calm" }, outcome = "free" },
    { when = { origin = "alarm" }, outcome = "barred" },
    { when = { shot = "valid" }, outcome = "free" },
    { when = { age = "infant" }, outcome = "free" },
    { when = { job = "crew" }, outcome = "free" },
    { outcome = "held" },
]

[translation.es]
"Ship's crew" = "Tripulación"
"""


def port(text=PORT):
    return load_pack(text, "port")


def port_plan(pack=None, origin="watch", arrive="07-20", *, via="", facts=(), today=None, more=(), **answers):
    """Dates are written "07-28"."""
    answers = {key: day(one) if key in DATED else one for key, one in answers.items()}
    trip = Trip(arrive=day(arrive), facts=tuple(sorted(dict(facts).items())), **answers)
    origins, via = ([area_status(one, one) for one in names.split()] for names in (origin, via))
    return make_plan(pack or port(), trip, origins, today or day(arrive), via=via, **dict(more))
