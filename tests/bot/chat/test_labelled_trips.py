"""Scores whole conversations on model-labelled lines. `pytest -s` prints the figures and each miss.

`>>` parts a trip from its correction. The labels say what the answers must then hold: `from` is every origin,
`has` is one of them, and `not...` is a value that must not be held. A place or date may instead be on offer.
"""

from pathlib import Path

import msgspec
import pytest

from data.places import lineage
from tests.support.held import conversation
from tests.support.traveler import Traveler

PACKS = {"GU": "guam", "VT": "vermont", "CA": "california"}


def answers_after(app, chat, text):
    """The answers once each proposal is confirmed, and whether there was one."""
    traveler, confirmed = Traveler(app, chat), False
    for line in text.split(" >> "):
        traveler.says(line)
        if conversation(traveler).proposal:
            traveler.taps("Yes" if "Yes" in traveler.buttons else "Make this my plan")
            confirmed = True
    return conversation(traveler).answers, confirmed


def places_fit(answers, areas, *, only):
    held = [(place,) for place in answers.origins] + [doubt.places for doubt in answers.doubts]
    within = [{area for place in places for area in lineage(place.area)} for places in held]
    return all(any(area in one for one in within) for area in areas) and not (
        only and any(one.isdisjoint(areas) for one in within)
    )


def holds(answers, key, value):
    trip = answers.trip
    if key in ("from", "has"):
        return places_fit(answers, value.split(","), only=key == "from")
    if key in ("arrive", "tested"):
        days = answers.readings.get(key) or [getattr(trip, key)]
        return f"2020-{value}" in map(str, days)
    if key == "nights" and trip.arrive and "nights" in answers.readings:
        return int(value) in [(day - trip.arrive).days for day in answers.readings["nights"]]
    if key == "nights" and answers.leave and "arrive" in answers.readings:
        return int(value) in [(answers.leave - day).days for day in answers.readings["arrive"]]
    if key == "to":
        return answers.pack == PACKS[value]
    said = {"nights": trip.nights, "resident": int(trip.resident), "kind": trip.test_kind}
    said["kind"] = {"other": "antigen"}.get(trip.test_kind, trip.test_kind)
    return str((said | {"by": trip.by, "test": trip.test})[key]) == value


def is_right(answers, key, value):
    return holds(answers, key.removeprefix("not"), value) != key.startswith("not")


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).parent.glob("labelled/*.txt")), ids=lambda path: path.stem
)
def test_a_line_leaves_the_right_answers_or_asks(app, path):
    rows, missed, confirmations = path.read_text(encoding="utf-8").splitlines()[1:], [], 0
    for number, row in enumerate(rows):
        text, labels = row.split(" | ")
        answers, confirmed = answers_after(app, f"telegram:{number}", text)
        confirmations += confirmed
        if wrong := [label for label in labels.split() if not is_right(answers, *label.split("="))]:
            held = [place.name for place in answers.origins] + [doubt.text for doubt in answers.doubts]
            missed.append(f"{text}: {wrong}\n    {answers.pack} {held} {msgspec.to_builtins(answers.trip)}")
    print(
        f"\n{path.stem}: {len(rows) - len(missed)} of {len(rows)} right, {confirmations} after a yes",
        *missed,
        sep="\n",
    )
    assert len(missed) <= 0.05 * len(rows)
