"""An area's status as a traveler meets it: named, with its cautions, and never lighter than its parts'."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple

from msgspec.structs import replace

from bot.home.listing import stricter
from bot.home.parts import Parts
from bot.home.places import LEVELS, REST, Places, level
from bot.home.precedence import Precedence
from data.places import lineage
from data.places.place import UNITED_STATES
from flows.area_status import AreaStatus
from flows.movement import Outlook, outlook
from flows.pack import Level, Pack, Rule
from flows.voice import N_
from scoring.catalogue import BARS, FLAG_TEXT, Flag

# These explain a figure but cast no doubt on a status, so only the arithmetic mentions them.
REMARKS = Flag.CARRIED | Flag.SMALL_COUNT | Flag.SMALL_AREA | Flag.LOW_POSITIVITY
OUTRUN = N_("Our own calculation since that list gives a stricter status, so check for a newer list.")


class Asked(NamedTuple):
    day: date
    language: str = "en"
    early: bool = False


def flag_texts(flags: int) -> tuple[str, ...]:
    return tuple(text for flag, text in FLAG_TEXT.items() if flags & flag) if flags else ()


def _finer_levels(pack: Pack, area: str) -> list[Level]:
    """Those below a US area that the pack rates."""
    found = lineage(area)
    return [one for one in LEVELS[len(found) :] if one in pack.rates] if found[-1] == UNITED_STATES else []


def _finer_statuses(pack: Pack, rule: Rule, area: str) -> tuple[str, ...]:
    """The statuses that the states or counties of an area can have, if they are rated on their own."""
    if not _finer_levels(pack, area):
        return ()
    if any(area in lineage(part)[1:] for part in (*(rule.region or ()), *rule.fixed)):
        return rule.statuses
    if rule.settled_status(lineage(area)):
        return ()
    settled = {*rule.fixed.values(), rule.outside} - {rule.unknown, *(band.status for band in rule.bands)}
    return tuple(status for status in rule.statuses if status not in settled)


class StatusReader:
    """One Precedence's answers, each worked out once."""

    def __init__(self, precedence: Precedence, places: Places) -> None:
        self.precedence, self.pack, self._places = precedence, precedence.pack, places
        self._parts = Parts(self.pack, places.gazetteer, precedence.areas_ever())
        self.standing_for = self._parts.standing_for
        self._known: dict[tuple[str, Asked], AreaStatus] = {}
        self._own: dict[tuple[str, Asked], AreaStatus] = {}

    def __len__(self) -> int:
        return len(self._known) + len(self._own)

    def rule(self, asked: Asked) -> Rule:
        return self.pack.nearest_rule(asked.day - timedelta(asked.early))

    def strictest(self, found: Sequence[AreaStatus], asked: Asked) -> AreaStatus:
        """Of equals, the first."""
        rule = self.rule(asked)
        return max(found, key=lambda one: rule.strictness(one.status)) if rule.statuses else found[0]

    def of(self, area: str, asked: Asked) -> AreaStatus:
        if (found := self._known.get((area, asked))) is None:
            found = self._known[area, asked] = self._with_parts(area, asked)
        return found

    def listed(self, area: str, asked: Asked) -> AreaStatus:
        own = self._of_itself(area if level(area) == "region" else self.standing_for(area), asked)
        whole = self.of(area, asked)
        return own if not whole.finer or whole is own else replace(own, finer=whole.finer)

    def parts(self, area: str, asked: Asked) -> list[AreaStatus]:
        rule, own = self.rule(asked), self._of_itself(self.standing_for(area), asked)
        inside = self._parts.inside(area) if rule.statuses else ()
        found = [self.of(part, asked) for part in inside]
        found = [one for one in found if not self._parts.is_guessed(one.area) or _raises(rule, one, own)]
        if all(one.area.endswith(REST) for one in found):
            return []
        return sorted(found, key=lambda one: (one.area.endswith(REST), one.name))

    def _with_parts(self, area: str, asked: Asked) -> AreaStatus:
        rule, own = self.rule(asked), self._of_itself(self.standing_for(area), asked)
        if not rule.statuses:
            return own
        for namesake in self._parts.namesakes(area):
            if _raises(rule, named := self._of_itself(namesake, asked), own):
                own = named
        if not (parts := self.parts(area, asked)):
            return own
        possible = {status for part in parts for status in part.finer or (part.status,)}
        if possible == {own.status}:
            return own
        whole = area if any(area in lineage(part.area)[1:] for part in parts) else own.area
        name = self._name(whole, asked)
        if len(possible) == 1:
            return replace(parts[0], area=whole, name=name, score=None, figures={}, computed=None)
        finer = tuple(status for status in rule.statuses if status in possible)
        return AreaStatus(area=whole, name=name, status=finer[-1], basis="computed", finer=finer)

    def _name(self, area: str, asked: Asked) -> str:
        return self._places.area_name(area, asked.language, self.pack)

    def _of_itself(self, area: str, asked: Asked) -> AreaStatus:
        if (found := self._own.get((area, asked))) is None:
            found = self._own[area, asked] = self._read(area, asked)
        return found

    def _read(self, area: str, asked: Asked) -> AreaStatus:
        precedence, rule, day = self.precedence, self.rule(asked), asked.day
        found = precedence.governing(area, day, early=asked.early)
        whole = area.removesuffix(REST)
        if finer := _finer_statuses(self.pack, rule, whole):
            counties = self._places.gazetteer.areas("county", whole) if level(whole) == "state" else ()
            if len(counties) == 1:
                return self._read(counties[0], asked)
            if found.settled or (found.since and self._has_stricter_part(whole, found.status, asked)):
                found = AreaStatus(area=area, name=area, status=rule.unknown, basis="computed")
        if found.computed and found.flags & BARS and not rule.movement:
            # Beside a list, counts that are too doubtful for an estimate are no news.
            found = replace(found, computed=None, score=None, figures={}, flags=0)
        return replace(
            found,
            name=self._name(area, asked),
            finer=finer,
            cautions=self._cautions(rule, found, day),
            outlook=_outlook(precedence, rule, found, day),
            coming=precedence.coming(area, day, early=asked.early) if found.since or not finer else None,
        )

    def _has_stricter_part(self, whole: str, held: str, asked: Asked) -> bool:
        rule = self.rule(asked)
        if held == rule.statuses[-1]:
            return False
        parts = self._places.gazetteer.areas(_finer_levels(self.pack, whole)[0], whole)
        statuses = (self.precedence.governing(part, asked.day, early=asked.early).status for part in parts)
        return any(stricter(rule, status, held) for status in statuses)

    def _cautions(self, rule: Rule, found: AreaStatus, day: date) -> tuple[str, ...]:
        if found.basis == "override":
            return ()
        cautions = flag_texts(found.flags & ~REMARKS)
        if (
            found.computed
            and found.since
            and not rule.movement
            and stricter(rule, found.computed, found.status)
        ):
            computed = self.precedence.computed(found.area, day)
            return (*cautions, OUTRUN) if computed and computed.since > found.since else cautions
        return cautions


def _raises(rule: Rule, part: AreaStatus, otherwise: AreaStatus) -> bool:
    return part.since is not None and stricter(rule, part.status, otherwise.status)


def _outlook(precedence: Precedence, rule: Rule, area_status: AreaStatus, day: date) -> Outlook | None:
    if rule.movement is None or area_status.since is None or area_status.settled:
        return None
    history = precedence.history(area_status.area, day)
    if not history or history[-1].status != area_status.status:
        return None
    latest = precedence.computed(area_status.area, day)
    assessed = latest.detail.assessed if latest else ()
    return outlook(precedence.pack, rule, rule.movement, history, assessed, precedence.seen(day))
