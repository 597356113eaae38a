"""IATA bar-coded boarding passes (BCBP, Resolution 792), as a scanner types them."""

import re
from datetime import date, timedelta
from itertools import islice
from typing import NamedTuple

from bot.passengers.formats.itinerary import Inbound, IsInside, Leg, inbound
from bot.passengers.listing import LIMITS, Listing, Section

LONGEST_PASS = 2000
MOST_LEGS = 12
LONGEST_FLIGHT_DAYS = 2
DAMAGED = "That is not a whole boarding pass. Scan it again."
OUTBOUND = "That boarding pass is for a flight out, not in."
HEADER = ["Name", "Flight", "Origin (port code)", "Connections (port codes)", "Departure", "Arrival", "Mode"]

# Up to the first letters of the name, so that a pass is known for one while it is still being typed.
_BEGUN = re.compile(r"M[1-9][A-Z](?:[A-Z/'.-]| (?!\d))", re.IGNORECASE)
# A scanner may put a mark of its own first, such as "]L2", and its log the time.
_PREFIX = r"(?:.{0,6}?|[-0-9/:.,;TZ+\t \"]{7,40}?)"
_START = re.compile(_PREFIX + r"M([1-9])(.{20}).")
# Pasted from a page or a mail, each run of spaces is one. The space after a two-letter carrier fixes where the ports are.
_SQUEEZED_LEG = re.compile(r"([A-Z]{3})([A-Z]{3})([A-Z0-9]{2}) ([0-9]{1,4}[A-Z ])([0-9]{3})[A-Z]")
_SQUEEZED_START = re.compile(_PREFIX + r"M([1-9])(.{2,20}?) ?E?[A-Z0-9]{5,7} ?")
_LEG = re.compile(r".{7}([A-Z]{3})([A-Z]{3})(.{3})(.{5})([0-9]{3}| {3}).{11}([0-9A-F]{2})")
_FIRST_LEG = re.compile(
    "(?m)^" + _PREFIX + r"M[1-9][A-Z][^,;\t\n]{8,28}[A-Z]{6}\w\w.{0,2}[0-9]{1,4}.{0,4}[0-9]{3}[A-Z]"
)
_LINE = re.compile(r"[^\r\n]+")


class Pass(NamedTuple):
    name: str
    legs: tuple[Leg, ...]


def may_be_pass(text: str) -> bool:
    return _BEGUN.search(text) is not None


def without_typing(text: str) -> str:
    """A scan may land after letters that were already in the box."""
    begun = _BEGUN.search(text)
    return text[begun.start() :] if begun else text


def holds_passes(text: str) -> bool:
    return _FIRST_LEG.search(text[: 3 * LONGEST_PASS].upper()) is not None


def read_pass(text: str, today: date) -> Pass | None:
    """None unless every leg that it announces is there."""
    text = text.upper()
    if len(text) > LONGEST_PASS:
        return None
    return _by_position(text, today) or (None if "  " in text else _squeezed(text, today))


def _leg(found: re.Match[str], today: date) -> Leg:
    origin, destination, carrier, number, day = found.groups()[:5]
    return Leg(origin, destination, carrier.strip() + number.strip().lstrip("0"), _day(day, today))


def _squeezed(text: str, today: date) -> Pass | None:
    legs = list(_SQUEEZED_LEG.finditer(text))
    start = _SQUEEZED_START.fullmatch(text, 0, legs[0].start()) if legs else None
    if not start or len(legs) != int(start[1]) or re.search(r"[,;\t]", text[start.end() :]):
        return None
    return Pass(start[2].strip(), tuple(_leg(leg, today) for leg in legs))


def _by_position(text: str, today: date) -> Pass | None:
    if not (start := _START.match(text)):
        return None
    legs, at = [], start.end()
    for _ in range(int(start[1])):
        if not (leg := _LEG.match(text, at)):
            return None
        legs.append(_leg(leg, today))
        at = leg.end() + int(leg[6], 16)
    # A second pass, or another column, on the same line would go unread.
    if re.search(r"[,;\t]", text[at:]) or holds_passes(text[at:]):
        return None
    return Pass(start[2].strip(), tuple(legs))


def _day(of_year: str, today: date) -> date | None:
    """A pass has no year, so it is the one nearest today."""
    if not of_year.isdigit():
        return None
    years = range(today.year - 1, today.year + 2)
    days = (day for year in years if (day := date(year, 1, 1) + timedelta(int(of_year) - 1)).year == year)
    return min(days, key=lambda day: abs(day - today), default=None)


def _joined(earlier: tuple[Leg, ...], later: tuple[Leg, ...]) -> tuple[Leg, ...] | None:
    """Airlines often print a pass for each leg. Read alone, the last would hide where the journey began."""
    if len(earlier) + len(later) > MOST_LEGS:
        return None
    orders = [
        first + second
        for first, second in ((earlier, later), (later, earlier))
        if first[-1].destination == second[0].origin
    ]
    return min(orders, key=lambda legs: legs[0].day or date.max, default=None)


def _travelers(text: str, today: date) -> list[Pass | None]:
    lines = [line[0] for line in islice(_LINE.finditer(text), 2 * LIMITS.max_rows) if line[0].strip()]
    LIMITS.check_shape(len(lines), len(HEADER))
    if lines and re.fullmatch(r"[A-Za-z ,;\t]{1,30}", lines[0]):
        del lines[0]
    travelers: dict[int, Pass | None] = {}
    by_name: dict[str, list[int]] = {}
    for number, line in enumerate(lines):
        if scanned := read_pass(line, today):
            namesakes = by_name.setdefault(scanned.name, [])
            for other in namesakes[-MOST_LEGS:]:
                if (held := travelers[other]) and (legs := _joined(held.legs, scanned.legs)):
                    scanned = Pass(scanned.name, legs)
                    del travelers[other]
                    namesakes.remove(other)
            namesakes.append(number)
        travelers[number] = scanned
    return list(travelers.values())


def _cells(route: Inbound, today: date, arrival_given: bool) -> list[str]:
    flown = route.last.day or today
    arrival = today if 0 <= (today - flown).days <= LONGEST_FLIGHT_DAYS else flown
    return [
        route.last.flight,
        "; ".join(route.stays),
        "; ".join(route.connections),
        str(route.last.day or ""),
        "" if arrival_given else str(arrival),
        "air",
    ]


def read_passes(text: str, inside: IsInside, today: date, *, arrival_given: bool) -> Listing:
    """One pass a line, and one row a traveler."""
    section = Section(HEADER.copy())
    for traveler in _travelers(text, today):
        if traveler and (route := inbound(traveler.legs, inside, today)):
            section.rows.append([traveler.name, *_cells(route, today, arrival_given)])
        else:
            section.problems[len(section.rows)] = OUTBOUND if traveler else DAMAGED
            section.rows.append([traveler.name if traveler else "", *[""] * (len(HEADER) - 1)])
    assumed = "A pass does not say when its flight lands. Give the arrival date if the one shown is wrong."
    return Listing([section], [] if arrival_given else [assumed], ports_only=True)
