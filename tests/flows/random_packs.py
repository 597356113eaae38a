"""Random packs, and an oracle that plans for a traveler of whom everything is known, by plain arithmetic."""

import json
from datetime import date, datetime, time, timedelta
from itertools import product

from flows.load import load_pack

ARRIVE = date(2024, 6, 20)
NOON = time(12)
STATUSES = ["green", "amber", "red"]
LAND = ["air", "car", "train", "bus"]
OUTCOMES = ["free", "form", "home", "hotel", "refused"]
TEXT = """
name = "Random"
authority = "the port"
timezone = "UTC"
rates = ["country"]
status = { green = { label = "green", lenient = true }, amber = { label = "amber" }, red = { label = "red" } }

[fact.job]
label = "Job"
question = "Your job?"
values = { crew = "Crew", nurse = "Nurse", other = "Other" }

[fact.pass]
label = "Pass"
question = "Your pass?"
values = { yes = "Yes", no = "No" }
better.yes = "set fact.pass to yes"

[fact.age]
label = "Age"
question = "Your age?"
ages = [{ value = "child", under = "12 years" }, { value = "adult" }]

[fact.shot]
label = "Shot"
question = "When?"
bands = [{ value = "new", under = "10 days" }, { value = "valid", up_to = "100 days" }, { value = "old" }]
better.valid = "set fact.shot to {date}"

[outcome]
free = { headline = "Free" }
form = { headline = "Form", steps = [{ kind = "form", day = -2, text = "File it." }] }
home = { headline = "Home", steps = [
    { kind = "quarantine_ends", after = "left", day = 16, text = "Out." },
    { kind = "quarantine_ends", after = "shot", day = 103, text = "Out." },
] }
hotel = { headline = "Hotel", steps = [{ kind = "quarantine_ends", day = 14, text = "Out." }] }
refused = { headline = "Refused", refused = true }

[[rule]]
from = 2024-01-01
statuses = ["green", "amber", "red"]
unknown = "red"
short_stay_under_nights = 3
"""
VALUES = {
    "origin": STATUSES,
    "stay": ["short", "long"],
    "by": LAND,
    "job": ["crew", "nurse", "other"],
    "pass": ["yes", "no"],
    "age": ["child", "adult"],
    "shot": ["new", "valid", "old", "none"],
    "test": ["none", "delayed", "valid"],
    "test_kind": ["pcr", "antigen"],
}


def ago(*days):
    return [ARRIVE - timedelta(one) for one in days]


def noons(*days, hours=0):
    return [datetime.combine(day, NOON) + timedelta(hours=hours) for day in ago(*days)]


LIMITS = {
    'up_to = "1 day"': lambda swab, end: (end.date() - swab.date()).days <= 1,
    'up_to = "2 days"': lambda swab, end: (end.date() - swab.date()).days <= 2,
    'up_to = "48 hours"': lambda swab, end: end - swab <= timedelta(hours=48),
    'under = "48 hours"': lambda swab, end: end - swab < timedelta(hours=48),
}
RESULTS_ON = [None, None, *ago(0, 1)]
"""Never asked for, so never held back."""

# Answers on both sides of every limit, by the names that `missing` uses.
ANSWERS = {
    "by": [*LAND, "sea"],
    "nights": [2, 30],
    "fact.job": VALUES["job"],
    "fact.pass": VALUES["pass"],
    "fact.age": VALUES["age"],
    "fact.shot": [*ago(9, 10, 100, 101, 103, 130), "none"],
    "test": ["none", "negative"],
    "tested": [*noons(1, 2, 3, 4), *noons(2, hours=-1), *noons(2, hours=1)],
    "test_kind": VALUES["test_kind"],
    "depart": [*noons(0, 1, 2, 3, 4), *noons(1, 2, hours=1), *noons(0, hours=-1)],
    "left": ago(0, 14),
}


class RandomPack:
    def __init__(self, chance):
        self.before = chance.choice(["arrival", "departure"])
        self.limits = {kind: chance.choice([*LIMITS]) for kind in VALUES["test_kind"]}
        values = VALUES | {"by": chance.choice([LAND, [*LAND, "sea"]])}
        names = chance.sample(sorted(values), chance.randint(2, 6))
        self.rows = [
            (
                {
                    name: chance.sample(values[name], chance.randint(1, len(values[name]) - 1))
                    for name in chance.sample(names, chance.randint(1, min(3, len(names))))
                },
                chance.choice(OUTCOMES),
            )
            for _ in range(chance.randint(1, 7))
        ]
        self.rows.append(({}, chance.choice(OUTCOMES[2:])))
        self.names_sea = any("sea" in when.get("by", ()) for when, _ in self.rows)
        self.pack = load_pack(self.text(), "random")

    def about(self, *traveler):
        """For a failure's message."""
        return f"{self.before} {self.limits} {self.rows} {traveler}"

    def text(self):
        lines = [TEXT, f'test.before = "{self.before}"']
        lines += [f'test.kinds.{k} = {{ label = "{k}", {limit} }}' for k, limit in self.limits.items()]
        for when, outcome in self.rows:
            lines += ["[[rule.decision]]", f'outcome = "{outcome}"']
            lines += [f"when.{name} = {json.dumps(wanted)}" for name, wanted in when.items()]
        return "\n".join(lines)

    def row(self, facts):
        fits = (all(facts[name] in wanted for name, wanted in when.items()) for when, _ in self.rows)
        return next(number for number, fit in enumerate(fits) if fit)

    def outcome(self, origin, given):
        if given["by"] == "sea" and not self.names_sea:
            return max((self.outcome(origin, given | {"by": by}) for by in LAND), key=OUTCOMES.index)
        end = given["depart"] if self.before == "departure" else noons(0)[0]
        counts = given["test"] == "negative" and LIMITS[self.limits[given["test_kind"]]](given["tested"], end)
        timing = "delayed" if given["result_on"] and given["result_on"] >= end.date() else "valid"
        shot = given["fact.shot"]
        if shot != "none":
            shot = "new" if (ARRIVE - shot).days < 10 else "valid" if (ARRIVE - shot).days <= 100 else "old"
        facts = {name.removeprefix("fact."): answer for name, answer in given.items()}
        facts |= {"origin": origin, "shot": shot, "stay": "short" if given["nights"] < 3 else "long"}
        facts |= {"test": timing} if counts else {"test": "none", "test_kind": None}
        return self.rows[self.row(facts)][1]

    def plan(self, origin, given):
        """The outcome's rank, and the dates of its steps."""
        outcome = self.outcome(origin, given)
        ends = [given["left"] + timedelta(16)]
        if given["fact.shot"] != "none" and (ARRIVE - given["fact.shot"]).days <= 103:
            ends.append(given["fact.shot"] + timedelta(103))
        dates = {"form": ago(2), "home": [min(ends)], "hotel": ago(-14)}
        return OUTCOMES.index(outcome), dates.get(outcome, [])

    def meanwhile(self, origin, given):
        """The outcome until a result that comes after landing."""
        return self.outcome(origin, given | {"test": "none"}) if given["result_on"] == ARRIVE else ""


def completions(given, options):
    for answers in product(*(ANSWERS[option] for option in options)):
        full = given | dict(zip(options, answers, strict=True))
        if full.get("tested", datetime.min) <= full.get("depart", datetime.max):
            yield full
