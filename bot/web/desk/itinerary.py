"""Several places in the desk's box: typed, as "Seoul; MNL via ICN", or scanned from a boarding pass."""

import re
from typing import NamedTuple

from bot.home.app import App
from bot.passengers.formats.boarding_pass import (
    DAMAGED,
    LONGEST_FLIGHT_DAYS,
    OUTBOUND,
    read_pass,
    without_typing,
)
from bot.passengers.formats.itinerary import inbound
from bot.passengers.place_names import IATA, Expected, PlaceNames
from bot.web.desk.frame import Desk
from bot.web.desk.lookup import Finding, candidate
from flows.area_status import AreaStatus
from flows.pack import Rule
from flows.trip import TripError
from flows.voice import ENGLISH

VIA = re.compile(r"\s+via\s+", re.IGNORECASE)


class Scan(NamedTuple):
    """All that is kept of a pass. The name and the booking go no further than the request."""

    route: str = ""
    problem: str = ""
    warnings: tuple[str, ...] = ()


def scan(app: App, desk: Desk, text: str) -> Scan:
    inside = PlaceNames(app, desk.pack).port_in_destination
    if not (scanned := read_pass(without_typing(text), desk.day)):
        return Scan(problem=DAMAGED)
    if not (route := inbound(scanned.legs, inside, desk.day)):
        return Scan(problem=OUTBOUND)
    last, warnings = route.last, []
    if not inside(last.destination):
        warnings.append(f"This pass ends at {last.destination}, which is not in {desk.pack.name}.")
    if last.day and not -1 <= (desk.day - last.day).days <= LONGEST_FLIGHT_DAYS:
        warnings.append(f"This pass is for a flight on {ENGLISH.day(last.day)}.")
    return Scan(
        " via ".join(filter(None, map("; ".join, (route.stays, route.connections)))), "", tuple(warnings)
    )


def is_route(text: str) -> bool:
    return ";" in text or VIA.search(text) is not None


def _strictness(rule: Rule, area_status: AreaStatus) -> tuple[int, bool]:
    """At its worst. Of equals, one that is certain settles the matter."""
    return max(map(rule.strictness, (area_status.status, *area_status.finer))), not area_status.finer


def find_route(app: App, desk: Desk, text: str, *, codes: bool) -> Finding:
    """With `codes`, FRA is Frankfurt."""
    pack, rule = desk.pack, desk.rule
    if pack.rates_destination:
        return Finding(prompt=f"{pack.name} rates only its own areas. Type the one place to be visited.")
    names, expect = PlaceNames(app, pack), Expected(airports=True, codes=(IATA,)) if codes else Expected()
    stayed, *connected = VIA.split(text)
    try:
        stays, connections = (
            [
                candidate(app, desk, place)
                for part in parts
                for place in names.all_in(part.strip("; "), "", expect)
            ]
            for parts in ([stayed], connected)
        )
    except TripError as error:
        return Finding(prompt=str(error))
    counts = rule.history.counts_connections
    chosen = max(stays + (connections if counts else []), key=lambda one: _strictness(rule, one.area_status))
    lines = [f"From {one.place.name}: {ENGLISH.status(pack, one.area_status.status)}." for one in stays]
    for one in connections:
        status = ENGLISH.status(pack, one.area_status.status) if counts else "a connection does not count"
        lines.append(f"Via {one.place.name}: {status}.")
    if connections and (hours := rule.history.connections) and hours is not True:
        lines.append(f"If a connection took {hours:g} hours or less, take it out of the box.")
    return Finding((chosen,), chosen, route=tuple(lines) if len(lines) > 1 else ())
