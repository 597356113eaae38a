"""No filled cell is dropped in silence: one in a column that is not used is tried as each thing that it could be."""

import re
from collections.abc import Callable, Iterator
from datetime import date
from functools import lru_cache
from typing import Any, NamedTuple

from msgspec.structs import replace

from bot.advice.journey import Journey
from bot.home.places import holders
from bot.passengers.cells import Cells, is_ticked
from bot.passengers.columns import MAX_CELL, filled
from bot.passengers.headings import IGNORED, names_people, words_of
from bot.passengers.health import REFER, speaks_of_illness
from bot.passengers.origins import Origins
from bot.passengers.stray_places import StrayPlaces
from bot.passengers.swabs import kind_in, read_result
from bot.reading.answers import read_stay, read_transport
from bot.reading.dates import read_moments
from data.places import Place
from data.tables.dates import read_dates
from flows.own_fact import NONE
from flows.pack import Pack

SAYS_POSITIVE = re.compile(
    r"\bpositi(?:v[eoa]?|f)\b|\+ve\b|(?<!not )\bdetected\b|(?:covid|pcr) ?(?:\+|pos\b)|陽性|양성"
    r"|(?<!not )(?<!non.)\breactive\b|\bnot neg",
    re.I,
)
SAYS_NOT_PCR = re.compile(
    r"\b(?:antigen|antibod|serolog|lateral.flow|rapid test)|抗原|抗体|항원|항체", re.IGNORECASE
)
YES = re.compile(
    r"(?:yes|sí|oui|はい|예|네)(?:\W.*)?|[yx✓✔☑✅○〇有유]|true|si|ja|あり|有り|あります|있음|있습니다", re.I
)
QUESTION = re.compile(r"[?？]|か。?$")
# Enough letters to tell "Vaccinated" for a word about "Vaccination".
STEM = re.compile(r"\b[^\W\d]{6}")
# The readers of answers are too slow to try on a column of names.
MAY_ANSWER = re.compile(
    r"^\+$|\b(?:pos|reactive|rapid|quick|self|rat|ag|lf[td]|ant[ií]g|resid|local|live|air|plane|fl[iy]|bus|coach|train|rail|sea"
    r"|ship|boat|ferry|avi[oó]n|tren|barco)\w{0,5}\b|飛行機|バス|電車|船|在住|비행기|버스|기차|거주",
    re.IGNORECASE,
)
SHORT_DATE = re.compile(r"\d\d?(?:[-/.]\d\d?|(?:\w\w)?[- ][A-Za-z]{3,9})|[A-Za-z]{3,9}[- ]\d\d?(?:[a-z]{2})?")
LONGEST_ANSWER_WORDS = 3
# Further from the arrival than this, a date is not one of this trip.
NEAR_DAYS, STAY_DAYS = 30, 366
SAY_WHICH = "Say what the column holds, or that it has no bearing."
UNKNOWN_QUESTION = f"answers a question that is not known. {SAY_WHICH}"


class Doubt(NamedTuple):
    """What a cell may mean."""

    words: str
    changes: tuple[tuple[str, Any], ...] = ()
    """To the trip."""
    place: Place | None = None
    denied: str = ""
    """A dated fact of the pack's, which may not have happened."""

    def applied(self, journey: Journey) -> Journey | None:
        """None where no plan can tell whether it matters."""
        if self.denied:
            return replace(journey, trip=journey.trip.with_fact(self.denied, NONE))
        if self.place:
            return replace(journey, origins=(*journey.origins, self.place))
        return replace(journey, trip=replace(journey.trip, **dict(self.changes))) if self.changes else None


class Unused:
    def __init__(
        self,
        pack: Pack,
        cells: Cells,
        origins: Origins,
        strays: StrayPlaces,
        is_stricter: Callable[[Journey, Journey], bool],
    ) -> None:
        self._pack, self._cells, self._origins = pack, cells, origins
        self._places, self._is_stricter = strays.in_text, is_stricter
        self._unknown = cells.columns.get("", [])
        self._carried = self._unknown + [
            at
            for at in cells.columns.get(IGNORED, ())
            if not (
                names_people(cells.header[at]) or "blood" in cells.header[at].lower() or at in cells.corrected
            )
        ]
        self._said = lru_cache(maxsize=20_000)(lambda text: tuple(self._outright(text)))
        self._meanings = lru_cache(maxsize=20_000)(lambda text, arrive: tuple(self._could_be(text, arrive)))
        # A booking's status is two letters.
        self._statuses = {at for at in self._unknown if words_of(cells.header[at]).endswith("status")}
        self._questions = [at for at in self._unknown if QUESTION.search(cells.header[at])]
        # Such as "Fully vaccinated?", beside the date of a dose.
        self._about_facts = [
            (at, name)
            for at in self._carried
            for name, fact in pack.fact.items()
            if fact.kind == "date"
            and set(STEM.findall(words_of(cells.header[at])))
            & set(STEM.findall(words_of(f"{name} {fact.label}")))
        ]
        # Such as "Days in Brazil".
        self._in_headings = {
            at: place
            for at in (*self._unknown, *cells.columns.get("nights", ()))
            if at not in cells.corrected
            for readings in self._places(cells.header[at])
            for place in readings
            if place.kind in ("country", "state") and place.name.lower() in cells.header[at].lower()
        }

    def check(self, row: list[str], journey: Journey) -> None:
        """Raises TripError for a cell that could make the plan stricter."""
        for at, doubt in self._doubts(row, journey):
            other = doubt.applied(journey)
            if other is None or self._is_stricter(other, journey):
                raise self._cells.problem(row, at, doubt.words)

    def _doubts(self, row: list[str], journey: Journey) -> Iterator[tuple[int, Doubt]]:
        for at in self._carried:
            yield from ((at, doubt) for doubt in self._said(row[at]))
        for at, place in self._in_headings.items():
            if filled(row[at]) and is_ticked(row[at]) is not False:
                # Nights spent there are not those of the stay, even where the place changes nothing.
                tried = place if at in self._unknown else None
                yield at, Doubt(f"may mean a stay there. {SAY_WHICH}", place=tried)
        for at, name in self._about_facts:
            if filled(row[at]) and self._cells.parsed(is_ticked, row[at]) is False:
                yield at, Doubt(f"may contradict “{self._pack.fact[name].label}”. {SAY_WHICH}", denied=name)
        yield from ((at, Doubt(UNKNOWN_QUESTION)) for at in self._questions if row[at] == "1")
        unknown = [(at, row[at]) for at in self._unknown if filled(row[at])]
        for at, text in unknown:
            yield from ((at, doubt) for doubt in self._meanings(text, journey.trip.arrive))
        for at, text in (*unknown, *self._origins.spare(row)):
            if len(text) == len("HK") and at in self._statuses:
                continue
            for readings in self._places(text):
                # "MA" beside Boston only repeats it, though it is also Morocco's code.
                known = {
                    area
                    for place in journey.origins
                    for area in (*holders(self._pack, place.finest), *place.also_in)
                }
                if known.isdisjoint(place.finest for place in readings):
                    yield from (
                        (at, Doubt(f"may name a place stayed in. {SAY_WHICH}", place=one)) for one in readings
                    )

    def _outright(self, text: str) -> Iterator[Doubt]:
        """Heeded under any heading."""
        if self._pack.tests and SAYS_POSITIVE.search(text):
            yield Doubt("may mean a positive result. Put it under “Test result”, or reword it.")
        if speaks_of_illness(text):
            yield Doubt(f"may mean illness. {REFER}")
        if self._pack.tests and SAYS_NOT_PCR.search(text):
            yield from self._of_kind(kind_in(self._pack, text[:MAX_CELL]) or "antigen")

    def _of_kind(self, kind: str) -> Iterator[Doubt]:
        words = "may be the kind of test. Put it under “Test type”, or reword it."
        yield Doubt(words, (("test_kind", kind),))
        yield Doubt(words, (("later_test", None), ("later_tested", None)))

    def _could_be(self, text: str, arrive: date) -> Iterator[Doubt]:
        if len(text) > MAX_CELL:
            return
        if YES.fullmatch(text):
            yield Doubt(UNKNOWN_QUESTION)
        for day in _days(text, arrive):
            yield from self._of_day(day, arrive)
        if len(text.split()) <= LONGEST_ANSWER_WORDS and MAY_ANSWER.search(text):
            yield from self._as_answer(text)

    def _as_answer(self, text: str) -> Iterator[Doubt]:
        if self._pack.tests and read_result(text) == "positive":
            yield Doubt(f"may mean a positive result. {SAY_WHICH}")
        if self._pack.tests and (kind := kind_in(self._pack, text)) not in (None, "pcr"):
            yield from self._of_kind(kind or "")
        if "by" not in self._cells.columns and (by := read_transport(text)):
            yield Doubt(f"may be the way of travel. {SAY_WHICH}", (("by", by),))
        if read_stay(text) == "resident":
            yield Doubt(f"may mean a resident. {SAY_WHICH}", (("resident", True), ("nights", None)))

    def _of_day(self, day: date, arrive: date) -> Iterator[Doubt]:
        days, words = (day - arrive).days, f"may be a date of this trip. {SAY_WHICH}"
        changes = {
            "arrive": (("arrive", day),) if abs(days) <= NEAR_DAYS else (),
            "result_on": (("result_on", day),) if 0 <= days <= NEAR_DAYS else (),
            "leave": (("nights", days),) if 0 < days <= STAY_DAYS else (),
        }
        yield from (
            Doubt(words, change)
            for role, change in changes.items()
            if change and role not in self._cells.columns
        )


def _days(text: str, arrive: date) -> set[date]:
    """In either order of day and month."""
    if SHORT_DATE.fullmatch(text):
        return {moment.day for moment in read_moments(text, arrive, lean="future", near=arrive)}
    orders = (True, False) if re.search(r"\d\d", text) else ()
    return {day for order in orders for day in read_dates([text], day_first=order).days.values()}
