"""Scores whole conversations on model-labelled lines. `pytest -s` prints the figures and each miss.

`>>` parts a trip from its correction. The labels say what the answers must then hold: `from` is every origin,
`has` is one of them, and `not...` is a value that must not be held. A place or date may instead be on offer.
"""

from pathlib import Path

import msgspec
import pytest

from bot.chat import lines
from bot.chat.agenda import Next
from bot.chat.state import Answers, Conversation
from bot.chat.turn import Turn
from bot.language import voice
from bot.reading.grammar import FOLDER, languages
from data.places import lineage
from tests.support.held import conversation
from tests.support.traveler import Traveler

PACKS = {"GU": "guam", "VT": "vermont", "CA": "california"}


def answers_after(app, chat, text, language=None):
    """The answers once each proposal is confirmed, and how many there were."""
    traveler, confirmed = Traveler(app, chat, language), 0
    for line in text.split(" >> "):
        traveler.says(line)
        if conversation(traveler).proposal:
            traveler.send(
                choice=next(data for data in traveler.buttons.values() if data.startswith("confirm"))
            )
            confirmed += 1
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
    if (key, value) == ("kind", "antigen"):  # These labels call every test but PCR an antigen test.
        return trip.test_kind in ("antigen", "other")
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
        confirmations += bool(confirmed)
        if wrong := [label for label in labels.split() if not is_right(answers, *label.split("="))]:
            held = [place.name for place in answers.origins] + [doubt.text for doubt in answers.doubts]
            missed.append(f"{text}: {wrong}\n    {answers.pack} {held} {msgspec.to_builtins(answers.trip)}")
    print(
        f"\n{path.stem}: {len(rows) - len(missed)} of {len(rows)} right, {confirmations} after a yes",
        *missed,
        sep="\n",
    )
    assert len(missed) <= 0.02 * len(rows)


@pytest.mark.parametrize("language", languages())
@pytest.mark.parametrize("chat_is_in_it", [True, False])
def test_every_example_beside_a_language_is_read(app, language, chat_is_in_it):
    rows, wrong = (FOLDER / language / "examples.txt").read_text(encoding="utf-8").splitlines()[1:], []
    chosen = language if chat_is_in_it else {"en": "ko"}.get(language, "en")
    for number, row in enumerate(rows):
        text, labels = row.split(" | ")
        if labels.startswith("asks="):
            turn = Turn(app, "", Conversation(Answers("guam")), voice(chosen))
            found = [f"asks={getattr(lines.read(turn, Next(), text), 'topic', None)}"]
        else:
            answers, taps = answers_after(app, f"telegram:{number}", text, chosen)
            pairs = (label.split("=") for label in labels.split() if not label.startswith("taps"))
            found = [f"taps={taps}", *("=".join(pair) for pair in pairs if is_right(answers, *pair))]
        wrong += [(text, label) for label in labels.split() if label not in found]
    assert rows and wrong == []
