"""What the desk shows for the letters typed so far."""

import re
from typing import NamedTuple

from bot.advice.explanation import rates, summary
from bot.advice.options import lookup_problem
from bot.home.app import App
from bot.web.desk.frame import Desk
from data.places import Place
from flows.area_status import AreaStatus
from flows.pack import Pack
from flows.ruling import ruling_on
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
    route: tuple[str, ...] = ()
    """Of several places, each with its status. The strictest is the one chosen."""


def candidate(app: App, desk: Desk, place: Place) -> Candidate:
    return Candidate(place, app.statuses.of_place(desk.pack, place, desk.day, early=desk.early))


def _readings(app: App, pack: Pack, text: str) -> tuple[list[Place], bool]:
    """The places that the text names exactly, an airport first, and whether those are all of them."""
    senses = (True, False) if AIRPORT_CODE.fullmatch(text) else (False,)
    lookups = [app.places.find(text, fuzzy=False, airports=airports, pack=pack) for airports in senses]
    places = [place for one in lookups for place in ((one.match,) if one.match else one.candidates)]
    # Four or five letters may be a port's code, or only the start of a name.
    if not places and (port := app.places.gazetteer.identify.port(text)) and not app.places.suggest(text, 1):
        places = [port]
    return list(dict.fromkeys(places)), not any(one.more or one.similar for one in lookups)


def find(app: App, desk: Desk, text: str, pick: str) -> Finding:
    """A place is chosen for the user only if every reading of the text has the same status."""
    pack = desk.pack
    exact, complete = _readings(app, pack, text)
    lookup = None if exact else app.places.find(text, pack=pack)
    others = (*app.places.suggest(text, CONSIDERED_PLACES), *(lookup.candidates if lookup else ()))
    places = list(dict.fromkeys((*exact, *([lookup.match] if lookup and lookup.match else ()), *others)))
    if not places and PART_OF_ZIP.fullmatch(text):
        return Finding(prompt="Keep typing: a ZIP has five digits.")
    if not places:
        return Finding(prompt=lookup_problem(text, lookup) if lookup else "")
    if pack.rates_destination and not (places := [one for one in places if rates(pack, one.area, desk.day)]):
        return Finding(prompt=f"{pack.name} rates only its own areas. Type the place to be visited.")
    candidates = [candidate(app, desk, place) for place in places]
    shown = tuple(candidates[:SHOWN_PLACES])
    picked = [one for number, one in enumerate(shown) if str(number) == pick]
    meant = [one for one in candidates if one.place in exact or (lookup and one.place == lookup.match)]
    if picked or (complete and len({(one.area_status.status, one.area_status.finer) for one in meant}) == 1):
        return Finding(shown, (picked or meant)[0])
    return Finding(shown, prompt="Which one?" if meant else "Choose a place, or keep typing")


def settled_status(desk: Desk, area_status: AreaStatus) -> str | None:
    """The status to go by. None if the outcome depends on which part of the place is meant."""
    pack = desk.pack
    # A whole country may be rated strictly in its own right, but is never lenient for all its states.
    if not area_status.finer or (area_status.since and not pack.status[area_status.status].lenient):
        return area_status.status
    if "origin" in ruling_on(pack, desk.rule, {"origin": area_status.finer}).open:
        return None
    return area_status.finer[0]


def explained(app: App, desk: Desk, chosen: Candidate) -> list[str]:
    pack, (place, area_status) = desk.pack, chosen
    lines = summary(app, pack, area_status, desk.day)
    if place.also_in and area_status.area in (place.area, *place.also_in):
        lines.append(
            f"{place.name} spans several counties. This is the strictest; type another if it is theirs."
        )
    return lines


def change_today(app: App, desk: Desk, place: Place) -> str:
    """A warning for those who land on the other side of the hour at which lists change."""
    pack = desk.pack
    if pack.changes_at is None:
        return ""
    before, after = (candidate(app, desk._replace(early=early), place).area_status for early in (True, False))
    if before.status == after.status:
        return ""
    was, becomes = (ENGLISH.status(pack, one.status) for one in (before, after))
    return (
        f"{after.name} is {was} for those who land before {pack.changes_at:%H:%M} today, and {becomes} from then. "
        f"This is for a landing {'before' if desk.early else 'after'} it."
    )
