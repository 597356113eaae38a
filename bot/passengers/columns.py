"""Which column is what, under one pack and with what staff have corrected."""

import re
from collections.abc import Iterator, Mapping, Sequence

from bot.passengers.clerical_headings import is_clerical
from bot.passengers.headings import IGNORED, LONGEST_HEADING, role_of, words_of
from data.tables import TableError
from flows.pack import Pack

LABELS = {
    "origin": "Origin",
    "visited": "Other places stayed in",
    "via": "Connections",
    "zip": "ZIP",
    "town": "Town or county",
    "state": "State or region",
    "country": "Country",
    "left": "Last day there",
    "depart": "Departure date",
    "depart_time": "Departure time",
    "arrive": "Arrival date",
    "arrive_time": "Arrival time",
    "by": "Way of travel",
    "nights": "Nights",
    "leave": "Return date",
    "resident": "Resident (yes or no)",
    "birth": "Date of birth",
    "age": "Age",
    "took_test": "Took a test (yes or no)",
    "test": "Test result",
    "negative": "Tested negative (yes or no)",
    "positive": "Tested positive (yes or no)",
    "test_kind": "Kind of test",
    "tested": "Test date",
    "tested_time": "Test time",
    "result_on": "Result date",
    "later_test": "Later test's result",
    "later_tested": "Later test's date",
    "symptoms": "Symptoms or exposure",
    "well": "Free of symptoms (yes or no)",
    "temperature": "Temperature",
    IGNORED: "Has no bearing on the plan",
}
PLACE_ROLES = ("origin", "zip", "town", "state", "country")
TEST_ROLES = (
    *("took_test", "test", "negative", "positive", "test_kind", "tested", "tested_time", "result_on"),
    *("later_test", "later_tested"),
)
REPEATABLE = ("origin", "visited", "via", "town", "positive", "symptoms", "well", "temperature", IGNORED, "")
BLANKS = frozenset({"", "-", "--", "–", "—", "n/a"})
MAX_CELL = 200
FACT = "fact."
FILLER = re.compile(r"\b(?:date|status|of|the|your)\b")
FOLLOW_UP = re.compile(
    r"if (?:yes|so) (?:(when|date)|(?:please|which|where|list|name|specify|ones?|them| )+)"
)

Columns = dict[str, list[int]]


def filled(cell: str) -> str:
    return "" if cell.lower() in BLANKS else cell


def cell_of(row: list[str], columns: Columns, role: str) -> str:
    return filled(row[columns[role][0]]) if role in columns else ""


def column_name(heading: str, at: int) -> str:
    """As staff name a column to correct it."""
    return " ".join(heading.split())[:LONGEST_HEADING].strip() or f"column {at + 1}"


def role_labels(pack: Pack) -> dict[str, str]:
    """The roles that a column can have under the pack."""
    counted_from = {step.after for outcome in pack.outcome.values() for step in outcome.steps}
    counted_from |= {rule.test.before for rule in pack.rule if rule.test}
    needs = {
        ("via",): any(rule.history.counts_connections for rule in pack.rule),
        ("left",): "left" in counted_from,
        ("depart", "depart_time"): "departure" in counted_from,
        ("birth", "age"): any(fact.ages for fact in pack.fact.values()),
        TEST_ROLES: pack.tests,
    }
    idle = {role for roles, needed in needs.items() if not needed for role in roles}
    own = {FACT + name: fact.label for name, fact in pack.fact.items()}
    return own | {role: label for role, label in LABELS.items() if role not in idle}


class Roles:
    def __init__(self, pack: Pack, corrections: Mapping[str, str]) -> None:
        """`corrections` gives a role by a column's name. Raises TableError."""
        self.labels = role_labels(pack)
        self._corrections = {column_name(name, 0).casefold(): role for name, role in corrections.items()}
        if unknown := [role for role in corrections.values() if role not in self.labels]:
            raise TableError(
                f"a column cannot hold “{unknown[0][:40]}”. Give one of: {', '.join(self.labels)}"
            )
        self._facts: dict[str, str] = {}
        for name, fact in pack.fact.items():
            texts = (fact.label, fact.question)
            translated = (
                table[text] for table in pack.translation.values() for text in texts if text in table
            )
            wordings = map(words_of, (name, FACT + name, *texts, *translated))
            self._facts |= dict.fromkeys(filter(None, wordings), FACT + name)
        self._loosely = {_gist(words): role for words, role in self._facts.items() if _gist(words)}

    def of(self, heading: str, at: int = 0) -> str:
        words = words_of(heading)
        if role := self._corrections.get(column_name(heading, at).casefold()) or self._facts.get(words):
            return role
        role = role_of(heading) or (IGNORED if is_clerical(words) else "")
        if role in ("", IGNORED):
            return self._loosely.get(_gist(words), role)
        return role if role in self.labels else IGNORED

    def of_each(self, header: Sequence[str]) -> Iterator[str]:
        """A form's "If yes, which?" takes its meaning from the question before."""
        role = ""
        for at, heading in enumerate(header):
            before, role = role, self.of(heading, at)
            if not role and (asked := FOLLOW_UP.fullmatch(words_of(heading))):
                role = ({"took_test": "tested"} if asked[1] else {"visited": "visited", "via": "via"}).get(
                    before, ""
                )
            yield role

    def columns(self, header: list[str]) -> Columns:
        """Raises TableError."""
        columns: Columns = {}
        for at, role in enumerate(self.of_each(header)):
            columns.setdefault(role, []).append(at)
        for role, found in columns.items():
            if len(found) > 1 and role not in REPEATABLE and not role.startswith(FACT):
                both = " and ".join(f"“{column_name(header[at], at)}”" for at in found[:2])
                raise TableError(
                    f"the columns {both} seem to hold the same thing; say which is what, or remove one"
                )
        # A form may ask only where one has been. "Other countries" would leave out the origin itself.
        visited = columns.get("visited", [])
        if (
            columns.keys().isdisjoint(PLACE_ROLES)
            and len(visited) == 1
            and _is_whole_history(header[visited[0]])
        ):
            columns["origin"] = columns.pop("visited")
        return columns

    def corrected(self, header: list[str]) -> set[int]:
        return {
            at
            for at, heading in enumerate(header)
            if column_name(heading, at).casefold() in self._corrections
        }

    def unmatched(self, names: set[str]) -> list[str]:
        """The corrections that name none of these columns."""
        return sorted(self._corrections.keys() - {name.casefold() for name in names})


def _gist(words: str) -> str:
    """So that "Date of vaccination" finds the fact labelled "Vaccination"."""
    return " ".join(FILLER.sub("", words).split())


def _is_whole_history(heading: str) -> bool:
    return (
        re.search(r"^(?!.*\b(?:other|also|previous\w*|before|prior)\b).*\bcountries\b", words_of(heading))
        is not None
    )
