"""Measures the reader on text that people wrote: `python -m scripts.measure_reading FOLDER [--misses]`.

Each file is split by line: the 1st, 3rd, 5th... are for tuning, and the others are held out. Only the tuning
half's misses are ever printed.
"""

import csv
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from pathlib import Path
from typing import TypeVar

from msgspec.json import decode

from bot.chat.dialogue import Dialogue
from bot.chat.messages import Incoming
from bot.chat.state import Answers, Conversation
from bot.home.app import App
from data.places import Lookup, Place, lineage
from data.store import chats

Row = dict[str, str]
Item = TypeVar("Item")
Marks = Iterator[str]
Tally = Counter[str]

WRONG, FOUND = "wrong value held without a confirmation", "held, proposed or offered"
# By line, and model-judged: the label leaves out or contradicts what the text plainly says.
MISLABELLED = {"dates.tsv": (403, 545), "trip-lines.tsv": (253, 317, 350, 623, 754, 915, 935)}

BOOKING_DAY, QUESTION_DAY = date(2019, 3, 1), date(2020, 7, 24)
# Each step of two conversations, up to their plans.
CONVERSATIONS = (
    ("/start", "Guam", "Tokyo", "July 28", "negative", "July 24"),
    ("Vermont", "Keene NH", "July 28", "plane"),
    ("Seoul to Guam July 28", "10 nights", "no test"),
)


class Chat:
    def __init__(self, app: App, language: str, *lines: str) -> None:
        self.app, self.language = app, language
        chats.put(app.db, "measure", chats.ChatRow(language, b"{}"), app.clock.today())
        self.talk = Conversation()
        for line in lines:
            self.says(line)

    def says(self, text: str) -> Conversation:
        Dialogue(self.app).respond("measure", Incoming(text=text, language=self.language))
        row = chats.get(self.app.db, "measure")
        self.talk = decode(row.state if row and row.state else b"{}", type=Conversation)
        return self.talk


def question(app: App, text: str) -> Marks:
    app.clock.replay = QUESTION_DAY
    yield "questions"
    for steps in CONVERSATIONS:
        chat = Chat(app, "en")
        for step in steps:
            if chat.says(step).answers != chat.says(text).answers:
                yield WRONG
                return


def single_date(app: App, row: Row) -> Marks:
    """Typed at the question of arrival."""
    app.clock.replay = date.fromisoformat(row["today"])
    chat = Chat(app, row["language"], "Seoul to Guam")
    before, talk, right = chat.talk.answers, chat.says(row["text"]), row["dates"].split()
    held, offered = (
        talk.answers.trip.arrive,
        _days(talk.proposal.answers if talk.proposal else talk.answers, "arrive"),
    )
    yield "dates"
    if (
        (held and str(held) not in right)
        or talk.answers.trip.nights
        or talk.answers.origins != before.origins
    ):
        yield "mislabelled" if row["mislabelled"] else WRONG
    elif {*offered} & {*right}:
        yield FOUND


def _days(answers: Answers, topic: str) -> list[str]:
    held = answers.trip.arrive if topic == "arrive" else answers.leave
    return [str(day) for day in answers.readings.get(topic) or filter(None, [held])]


def _meanings(lookup: Lookup) -> tuple[Place, ...]:
    return (lookup.match,) if lookup.match else lookup.candidates


def _is_near(place: Place, label: Sequence[Place]) -> bool:
    """In the same state or country: an airport is often outside its city's county."""
    return any(lineage(place.area)[-2:] == lineage(one.area)[-2:] for one in label)


def trip_line(app: App, row: Row) -> Marks:
    app.clock.replay = BOOKING_DAY
    chat = Chat(app, "en", *([row["destination"]] if row["names_destination"] == "no" else []))
    talk, label = chat.says(row["text"]), _meanings(app.places.find(row["origin"])) if row["origin"] else ()
    held, shown = talk.answers, talk.proposal.answers if talk.proposal else talk.answers
    yield "lines"
    if not talk.proposal and (
        held.origins or held.doubts or held.readings or held.leave or held.trip != Answers().trip
    ):
        yield "taken with no confirmation"
    if row["origin"]:
        yield "origins and arrivals"
        if any(
            _is_near(place, label)
            for place in (*shown.origins, *(p for one in shown.doubts for p in one.places))
        ):
            yield FOUND
    if row["arrival"]:
        yield "origins and arrivals"
        if row["arrival"] in _days(shown, "arrive"):
            yield FOUND
    dates = ((held.trip.arrive, row["arrival"]), (held.leave, row["return"]))
    if (
        any(day and str(day) != right for day, right in dates)
        or any(not _is_near(place, label) for place in held.origins)
        or held.pack not in ("", row["destination"].lower())
        or (held.trip.nights is not None and not held.leave and str(held.trip.nights) != row["nights"])
    ):
        # A lone date is often labelled as the return because of the turn before it, which the file leaves out.
        unknowable = not row["arrival"] and str(held.trip.arrive) == row["return"] and not held.leave
        mark = "mislabelled" if row["mislabelled"] else WRONG
        yield "labelled as a return, with no word of returning" if unknowable else mark


def _rows(path: Path) -> list[Row]:
    with path.open(encoding="utf-8") as file:
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        wrong = MISLABELLED[path.name]
        return [row | {"mislabelled": "yes" * (line in wrong)} for line, row in enumerate(rows, 2)]


def _tally(app: App, score: Callable[[App, Item], Marks], items: Sequence[Item], misses: bool) -> Tally:
    tally = Tally({WRONG: 0})
    for item in items:
        marks = Tally(score(app, item))
        tally.update(marks)
        if misses and (marks[WRONG] or marks["origins and arrivals"] > marks[FOUND]):
            print("   ", item)
    return tally


def measure(app: App, folder: Path, half: int, *, misses: bool = False) -> dict[str, Tally]:
    """Half 0 is for tuning, and half 1 is held out."""
    questions = (folder / "questions.txt").read_text(encoding="utf-8").splitlines()
    return {
        "questions.txt": _tally(app, question, questions[half::2], misses),
        "dates.tsv": _tally(app, single_date, _rows(folder / "dates.tsv")[half::2], misses),
        "trip-lines.tsv": _tally(app, trip_line, _rows(folder / "trip-lines.tsv")[half::2], misses),
    }


def main() -> None:
    folder, misses = Path(sys.argv[1]), "--misses" in sys.argv
    with tempfile.TemporaryDirectory() as home:
        app = App(Path(home), QUESTION_DAY)
        for half, name in enumerate(("Tuning half", "Held-out half")):
            print(name)
            for file, tally in measure(app, folder, half, misses=misses and half == 0).items():
                print(f"  {file}", *(f"{count:7}  {mark}" for mark, count in tally.most_common()), sep="\n")
        app.close()


if __name__ == "__main__":
    main()
