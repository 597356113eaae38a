"""What the desk shows for the letters typed so far."""

import re
from datetime import date
from typing import NamedTuple

from bot.advice.explanation import rates, summary
from bot.advice.options import lookup_problem
from bot.home.app import App
from bot.web.outcome_grid import Grid, outcome_grid
from data.places import Place
from flows.area_status import AreaStatus
from flows.case import Case
from flows.pack import Pack
from flows.trip import Trip
from flows.voice import ENGLISH

AIRPORT_CODE = re.compile(r"[A-Za-z]{3}")
PART_OF_ZIP = re.compile(r"[0-9]{1,4}")
SHOWN_PLACES = 6
CONSIDERED_PLACES = 40


class Candidate(NamedTuple):
    place: Place
    area_status: AreaStatus

    @property
    def too_large(self) -> bool:
        """Its parts are rated, and it is not."""
        return bool(self.area_status.finer) and self.area_status.since is None


class Finding(NamedTuple):
    candidates: tuple[Candidate, ...] = ()
    chosen: Candidate | None = None
    prompt: str = ""
    """Said in place of an answer."""


class Ruling(NamedTuple):
    lines: list[str]
    grid: Grid | None
    """None where the outcome depends on which part of the place is meant."""
    earliest_test: date


def _readings(app: App, pack: Pack, text: str) -> tuple[list[Place], bool]:
    """The places that the text names exactly, an airport first, and whether those are all of them."""
    senses = (True, False) if AIRPORT_CODE.fullmatch(text) else (False,)
    lookups = [app.places.find(text, fuzzy=False, airports=airports, pack=pack) for airports in senses]
    places = [place for one in lookups for place in ((one.match,) if one.match else one.candidates)]
    return list(dict.fromkeys(places)), not any(one.more or one.similar for one in lookups)


def find(app: App, pack: Pack, text: str, pick: str) -> Finding:
    """A place is chosen for the user only if every reading of the text has the same status."""
    today = app.clock.today()
    exact, complete = _readings(app, pack, text)
    lookup = None if exact else app.places.find(text, pack=pack)
    others = (*app.places.suggest(text, CONSIDERED_PLACES), *(lookup.candidates if lookup else ()))
    places = list(dict.fromkeys((*exact, *([lookup.match] if lookup and lookup.match else ()), *others)))
    if not places and PART_OF_ZIP.fullmatch(text):
        return Finding(prompt="Keep typing: a ZIP has five digits.")
    if not places:
        return Finding(prompt=lookup_problem(text, lookup) if lookup else "")
    if pack.rates_destination and not (places := [one for one in places if rates(pack, one.area, today)]):
        return Finding(prompt=f"{pack.name} rates only its own areas. Type the place to be visited.")
    candidates = [Candidate(place, app.statuses.of_place(pack, place, today)) for place in places]
    shown = tuple(candidates[:SHOWN_PLACES])
    picked = [one for number, one in enumerate(shown) if str(number) == pick]
    meant = [one for one in candidates if one.place in exact or (lookup and one.place == lookup.match)]
    if picked or (complete and len({(one.area_status.status, one.area_status.finer) for one in meant}) == 1):
        return Finding(shown, (picked or meant)[0])
    return Finding(shown, prompt="Which one?" if meant else "Choose a place, or keep typing")


def ruling(app: App, pack: Pack, chosen: Candidate) -> Ruling:
    today, (place, area_status) = app.clock.today(), chosen
    zones = app.places.timezones(place)
    case = Case(pack, Trip(arrive=today), (area_status,), zones, today, ENGLISH)
    lines = summary(app, pack, area_status, today)
    if place.also_in and area_status.area in (place.area, *place.also_in):
        lines.append(
            f"{place.name} spans several counties. This is the strictest; type another if it is theirs."
        )
    grid = None if "from" in case.missing else outcome_grid(pack, case.ruling.facts["origin"], today)
    return Ruling(lines, grid, case.earliest_swab)
