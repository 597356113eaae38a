"""Made-up feeds, and a pack that scores them."""

from datetime import date, timedelta

PACK = """
name = "Testland"
authority = "the Testland Health Office"
timezone = "UTC"
rates = {rates}
status = {{ green = {{ label = "green", lenient = true }}, red = {{ label = "red" }} }}
outcome = {{ free = {{ headline = "No quarantine" }}, wait = {{ headline = "Wait" }} }}

[[rule]]
from = 2020-01-01
statuses = ["green", "red"]
unknown = "red"
method = "rate"
bands = [{{ status = "green", under = 50 }}, {{ status = "red" }}]
decision = [{{ when = {{ origin = "green" }}, outcome = "free" }}, {{ outcome = "wait" }}]
"""


def write_pack(home, *rates, more="", name="testland"):
    (home / "packs" / f"{name}.toml").write_text(PACK.format(rates=list(rates or ["country"])) + more)


def days(first="2021-03-14", last="2021-03-21"):
    start = date.fromisoformat(first)
    return [start + timedelta(n) for n in range((date.fromisoformat(last) - start).days + 1)]


def daily(header, *rows, **dates):
    """Each row on each day, with the day in the first column."""
    return header + "\n" + "".join(f"{day},{row}\n" for day in days(**dates) for row in rows)
