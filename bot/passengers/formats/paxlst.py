"""UN/EDIFACT PAXLST: the advance passenger information that carriers send to border agencies."""

import re
from collections import Counter
from dataclasses import dataclass, field
from datetime import date

from bot.passengers.formats.edifact import DAMAGED, Segment, segments
from bot.passengers.formats.itinerary import IsInside
from bot.passengers.listing import LIMITS, Listing, Section
from data.tables import TableError

TAGS = frozenset({"UNH", "BGM", "TDT", "LOC", "DTM", "NAD", "NAT", "FTX", "CNT", "UNT"})
HEADER = [
    *("Name", "Passenger or crew", "Date of birth", "Nationality", "Flight"),
    *("Origin (port code)", "Connections (port codes)", "Departure", "Arrival", "Mode", "Remarks"),
]
TRAVELERS = {"FL": "passenger", "DDU": "passenger in transit", "FM": "crew", "DDT": "crew in transit"}
MODES = {"1": "sea", "2": "train", "4": "air"}
SENDER, BAGGAGE = "MS", "BAG"
FIRST_ARRIVAL, EMBARKED = "87", "178"
DEPARTS, ARRIVES, BORN = "189", "232", "329"
HEAD_COUNTS = ("41", "42")
CANCELLATIONS = ("XR", "XF")
ROUTE_TAGS = ("TDT", "LOC", "DTM")
LONGEST_CODE = 35
MOST_CALLS = 40
MOST_REMARKS = 2000
CUT_OFF = "the PAXLST message is cut off before its end (UNT), so passengers may be missing"


@dataclass
class Call:
    """A port on the craft's route."""

    port: str
    flight: str
    first_arrival: bool
    times: dict[str, str] = field(default_factory=dict)


@dataclass
class Traveler:
    name: str
    kind: str
    born: str = ""
    nationality: str = ""
    embarked: list[str] = field(default_factory=list)
    remarks: str = ""


@dataclass
class Message:
    today: date
    flight: str = ""
    mode: str = ""
    counted: str = ""
    calls: list[Call] = field(default_factory=list)
    travelers: list[Traveler] = field(default_factory=list)

    def take(self, segment: Segment) -> None:
        # A route is repeated on every row, so a long one would multiply.
        if segment.tag in ROUTE_TAGS and max(len(segment.part(1)), len(segment.part(0, 1))) > LONGEST_CODE:
            raise TableError(f"{DAMAGED}: a {segment.tag} segment has an overlong code")
        if segment.tag == "NAD" and segment.part(0) != SENDER:
            names = (segment.part(3, at) for at in range(3))
            kind = TRAVELERS.get(segment.part(0), segment.part(0))
            self.travelers.append(Traveler(" ".join(filter(None, names)), kind))
        elif segment.tag == "CNT" and segment.part(0) in HEAD_COUNTS:
            self.counted = segment.part(0, 1).lstrip("0")
        elif segment.tag == "BGM" and segment.part(1) in CANCELLATIONS:
            raise TableError("the PAXLST message cancels a booking or a flight, and lists nobody who arrives")
        elif segment.tag == "TDT":
            if self.travelers:
                raise TableError(f"{DAMAGED}: a flight comes after its passengers")
            self.flight, self.mode = segment.part(1), MODES.get(segment.part(2), self.mode)
        elif self.travelers:
            self._of_traveler(self.travelers[-1], segment)
        elif segment.tag == "LOC":
            _check_ports(len(self.calls))
            self.calls.append(Call(segment.part(1), self.flight, segment.part(0) == FIRST_ARRIVAL))
        elif segment.tag == "DTM" and self.calls:
            self.calls[-1].times[segment.part(0)] = _moment(segment.part(0, 1), segment.part(0, 2), "20")

    def _of_traveler(self, traveler: Traveler, segment: Segment) -> None:
        if segment.tag == "LOC" and segment.part(0) == EMBARKED and segment.part(1):
            traveler.embarked.append(segment.part(1))
            _check_ports(len(traveler.embarked))
        elif segment.tag == "DTM" and segment.part(0) == BORN:
            digits = segment.part(0, 1)
            traveler.born = _moment(digits, "", "19" if digits > f"{self.today:%y%m%d}" else "20")
        elif segment.tag == "NAT":
            traveler.nationality = segment.part(1)
        elif segment.tag == "FTX" and segment.part(0) != BAGGAGE and len(traveler.remarks) < MOST_REMARKS:
            words = (segment.part(3, at) for at in range(5))
            traveler.remarks = " ".join(filter(None, (traveler.remarks, *words)))


def _check_ports(count: int) -> None:
    if count > MOST_CALLS:
        raise TableError(f"{DAMAGED}: a route has over {MOST_CALLS} ports")


def _moment(digits: str, form: str, century: str) -> str:
    """Told by its length, since senders often name the wrong format. What is no date is left for the row to refuse."""
    short = len(digits) in (6, 10) or (len(digits) == 12 and form == "202")
    found = re.fullmatch(r"(\d{4})(\d\d)(\d\d)(?:(\d\d)(\d\d)(?:\d\d)?)?", century * short + digits)
    if not found:
        return digits
    return "-".join(found.group(1, 2, 3)) + (f" {found[4]}:{found[5]}" if found[4] else "")


def _route(calls: list[Call], inside: IsInside) -> tuple[list[Call], Call | None]:
    """The calls before the arrival, and the arrival."""
    entering = (
        at for at in range(1, len(calls)) if inside(calls[at].port) and not inside(calls[at - 1].port)
    )
    declared = (at for at, call in enumerate(calls) if call.first_arrival)
    at = next(entering, None) or next(declared, len(calls) - 1 if len(calls) > 1 else len(calls))
    return calls[:at], calls[at] if at < len(calls) else None


def _rows(message: Message, before: list[Call], arrival: Call | None) -> list[list[str]]:
    ports = list(dict.fromkeys(call.port for call in before if call.port))
    departs = before[-1].times.get(DEPARTS, "") if before else ""
    arrives = arrival.times.get(ARRIVES, "") if arrival else ""
    mode = message.mode or ("air" if all(len(port) <= len("RJAA") for port in ports) else "")
    rows = []
    for one in message.travelers:
        # Someone whose port is not given may have boarded at any.
        origins = one.embarked or ports
        boarded = next((at for at, port in enumerate(ports) if port in origins), 0)
        connections = [port for port in ports[boarded:] if port not in origins]
        flight = arrival.flight if arrival else message.flight
        route = ("; ".join(origins), "; ".join(connections), departs, arrives, mode)
        rows.append([one.name, one.kind, one.born, one.nationality, flight, *route, one.remarks])
    return rows


def _begun(segment: Segment, today: date) -> Message:
    kind = segment.part(1)
    if kind == "PNRGOV":
        raise TableError(
            "it is a PNRGOV message (bookings), which is not read. Ask the airline for the flight's PAXLST, or a CSV"
        )
    if kind != "PAXLST":
        named = f"an EDIFACT {kind} message" if re.fullmatch(r"[A-Z]{6}", kind) else "an EDIFACT message"
        raise TableError(f"it is {named}, and only PAXLST lists passengers")
    return Message(today)


def read_paxlst(text: str, inside: IsInside, today: date) -> Listing:
    """Raises TableError."""
    section, notes = Section(HEADER.copy()), {}
    counted: Counter[tuple[str, str]] = Counter()
    message = None
    for segment in segments(text, TAGS):
        if segment.tag == "UNH":
            if message:
                raise TableError(CUT_OFF)
            message = _begun(segment, today)
        elif message is None:
            raise TableError(f"{DAMAGED}: it has segments outside a message (UNH to UNT)")
        elif segment.tag == "UNT":
            before, arrival = _route(message.calls, inside)
            section.rows += _rows(message, before, arrival)
            if arrival and not inside(arrival.port):
                notes[arrival.port] = (
                    f"The arrival is at {arrival.port[:5]}, which is not in this destination."
                )
            counted[message.flight, message.counted] += len(message.travelers)
            message = None
        else:
            message.take(segment)
            LIMITS.check_shape(len(section.rows) + len(message.travelers), len(HEADER))
    if message:
        raise TableError(CUT_OFF)
    if not section.rows:
        raise TableError("the PAXLST message names no passenger")
    # Each part of a long list gives the count of the whole.
    short = (
        f"Flight {flight[:10]} has {total} aboard, but the file names {named}: a part may be missing."
        for (flight, total), named in counted.items()
        if re.fullmatch(r"[0-9]{1,6}", total) and int(total) > named
    )
    return Listing([section], [*notes.values(), *short][:MOST_CALLS], ports_only=True)
