"""The pack format: one destination's statuses, outcomes and dated rules."""

# msgspec copies an empty default for each instance.

from datetime import date, time, timedelta
from typing import Annotated, Any, Literal

from msgspec import Meta, field

from flows.clauses import AcceptedTest, Band, Calendar, Decision, History, Movement, Offer, Testing
from flows.feed import FeedLayout
from flows.lists import OwnArea, PublishedList
from flows.mistakes import COLOUR, ID
from flows.outcome import Outcome
from flows.own_fact import OwnFact
from flows.part import Days, Part, PositiveDays, Text

FORMAT = 1
ISOLATION = "isolation"

Transport = Literal["air", "car", "train", "bus", "sea"]
Decides = Literal["latest", "published"]
Level = Literal["country", "region", "state", "county"]


class Status(Part, frozen=True, kw_only=True):
    label: Text
    lenient: bool = False
    text: str = ""
    colour: Annotated[str, Meta(pattern=COLOUR)] = ""


class Rule(Part, frozen=True, kw_only=True, eq=False):
    """Like a Pack, it is known by identity, so that what follows from it can be cached."""

    start: date = field(name="from")
    until: date | None = None
    name: str = ""
    source: str = ""
    history: History = History()
    statuses: tuple[str, ...] = ()
    """From the most lenient to the strictest."""
    unknown: str = ""
    unlisted: str = ""
    decides: Decides | None = None
    """Without it, the pack's."""
    method: str = ""
    parameters: dict[str, Any] = {}
    bands: tuple[Band, ...] = ()
    round_to: Annotated[int, Meta(ge=0, le=6)] | None = None
    measure: str = ""
    decimals: Annotated[int, Meta(ge=0, le=6)] = 1
    region: tuple[str, ...] | None = None
    outside: str = ""
    fixed: dict[str, str] = {}
    calendar: Calendar = Calendar()
    short_stay_under_nights: PositiveDays | None = None
    test_within_days: Days | None = None
    test_under_hours: PositiveDays | None = None
    test: Testing | None = None
    """Loading fills it in from either short form."""
    movement: Movement | None = None
    decision: Annotated[tuple[Decision, ...], Meta(min_length=1)]
    offer: tuple[Offer, ...] = ()

    @property
    def asks_origin(self) -> bool:
        return self.history.days > 0

    @property
    def test_kinds(self) -> dict[str, AcceptedTest]:
        return self.test.kinds if self.test else {}

    def nearest_day(self, day: date) -> date:
        return max(self.start, min(day, self.until or day))

    def covers(self, day: date) -> bool:
        return self.start <= day <= (self.until or day)

    def strictness(self, status: str) -> int:
        return self.statuses.index(status)

    def settled_status(self, lineage: tuple[str, ...]) -> str | None:
        """The status that the rule itself gives an area, whatever the counts say."""
        for area in lineage:
            if area in self.fixed:
                return self.fixed[area]
        if self.region is not None and not any(area in self.region for area in lineage):
            return self.outside or self.unknown
        return None

    def rates(self, lineage: tuple[str, ...]) -> bool:
        return self.region is None or any(area in self.region or area in self.fixed for area in lineage)


class Lifted(Part, frozen=True, kw_only=True):
    since: date
    text: str = ""


class Faq(Part, frozen=True, kw_only=True):
    question: Text
    answer: Text
    also: str | tuple[str, ...] = ()
    """Other words for the question."""

    @property
    def wordings(self) -> tuple[str, ...]:
        return (self.question, *((self.also,) if isinstance(self.also, str) else self.also))


class Example(Part, frozen=True, kw_only=True):
    """A traveler with the outcome that the pack's author expects."""

    name: str = ""
    origin: str = ""
    """A status, so that the example holds whatever the feeds say."""
    places: str | tuple[str, ...] = field(default=(), name="from")
    via: str | tuple[str, ...] = ()
    """Statuses or places."""
    timezone: str = ""
    """The origin's; without it, the pack's."""
    arrive: Any
    """Like `depart` and `tested`, a date or a date and time, which no one type of msgspec's takes."""
    depart: Any = None
    left: date | None = None
    nights: int | None = None
    resident: bool = False
    by: Transport | None = None
    test: Literal["none", "pending", "negative", "positive"] | None = None
    test_kind: str | None = None
    tested: Any = None
    result_on: date | None = None
    later_test: Literal["negative", "positive"] | None = None
    later_tested: date | None = None
    facts: dict[str, Any] = {}
    outcome: str
    dates: dict[str, date | tuple[date, ...]] = {}


class Pack(Part, frozen=True, kw_only=True, eq=False):
    format: int = FORMAT
    id: Annotated[str, Meta(pattern=ID)]
    name: Text
    authority: Text
    timezone: str
    area: str = ""
    rates: tuple[Level, ...] = ()
    rates_destination: bool = False
    """Its statuses are about where one goes, not where one has been."""
    decides: Decides = "latest"
    changes_at: time | None = None
    """The local time at which versions and lists start on their first day."""
    tests: bool = True
    """False: test results have nothing to do with it."""
    lapse_after_days: Days = 28
    """0: a lenient status never lapses."""
    afterwards: str = ""
    lifted: Lifted | None = None
    checked: date | None = None
    contact: str = ""
    sources: tuple[str, ...] = ()
    feed: FeedLayout | tuple[FeedLayout, ...] | None = None
    areas: dict[str, Text | OwnArea] = {}
    """Names, by id, of areas that the gazetteer lacks."""
    status: dict[str, Status] = {}
    fact: dict[str, OwnFact] = {}
    outcome: dict[str, Outcome]
    """From the lightest to the heaviest."""
    rule: Annotated[tuple[Rule, ...], Meta(min_length=1)]
    published: tuple[PublishedList, ...] = ()
    example: tuple[Example, ...] = ()
    faq: tuple[Faq, ...] = ()
    translation: dict[str, dict[str, Text]] = {}

    def nearest_rule(self, day: date) -> Rule:
        """The rule in force on `day`, or else the one closest in time."""
        for rule in self.rule:
            if rule.covers(day):
                return rule
        return min(self.rule, key=lambda rule: abs((rule.nearest_day(day) - day).days))

    def in_force(self, day: date) -> bool:
        return self.nearest_rule(day).covers(day)

    def lifted_on(self, day: date) -> Lifted | None:
        return self.lifted if self.lifted and self.lifted.since <= day else None

    def governing_day(self, day: date, clock: time | None) -> date:
        """The day whose version and lists hold at that local time."""
        early = self.changes_at is not None and clock is not None and clock < self.changes_at
        return day - timedelta(1) if early else day

    def weight(self, outcome: str) -> int:
        order = list(self.outcome)
        return order.index(outcome) if outcome in order else len(order)
