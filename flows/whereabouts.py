"""The places of a trip that a rule counts, which of them governs, and the sentences that say so."""

from collections.abc import Iterator
from functools import lru_cache

from flows import wording
from flows.area_status import AreaStatus, doubts, prospects, verdict
from flows.pack import Pack, Rule
from flows.voice import Voice

Places = tuple[AreaStatus, ...]


class Whereabouts:
    def __init__(self, pack: Pack, rule: Rule, stays: Places, via: Places, left_long_ago: bool) -> None:
        self.pack, self.rule = pack, rule
        self.stays = stays if rule.asks_origin else ()
        self.via = via if rule.history.counts_connections else ()
        self.passed: Places = ()
        strictest = self._strictest() if left_long_ago and not pack.rates_destination else None
        # A connection is part of this journey, so no earlier date can put it behind the traveler.
        if strictest and all(one.status != strictest.status for one in self.via):
            self.passed = tuple(one for one in self.stays if one.status == strictest.status and not one.finer)
            self.stays = tuple(one for one in self.stays if one not in self.passed)
        self.governing = self._strictest()
        self.statuses = self._statuses()
        """Those that may govern: several while a place is too large to have one."""

    @property
    def counted(self) -> Places:
        return self.stays + self.via

    def _strictest(self) -> AreaStatus | None:
        """Of equals, the first named."""
        return max(self.counted, key=lambda one: self.rule.strictness(one.status), default=None)

    def _statuses(self) -> tuple[str, ...]:
        ranks = [[self.rule.strictness(status) for status in self._statuses_of(one)] for one in self.counted]
        at_least = max((min(one) for one in ranks), default=0)
        open_ranks = {rank for one in ranks for rank in one if rank >= at_least}
        return tuple(self.rule.statuses[rank] for rank in sorted(open_ranks))

    def _statuses_of(self, origin: AreaStatus) -> tuple[str, ...]:
        # A whole country may be rated strictly in its own right, but is never lenient for all its states.
        rated_strictly = origin.since is not None and not self.pack.status[origin.status].lenient
        return origin.finer if origin.finer and not rated_strictly else (origin.status,)

    def reasons(self, say: Voice) -> Iterator[str]:
        pack, rule, origin = self.pack, self.rule, self.governing
        if self.passed:
            yield say(
                "You left {places} over {span} before arrival, so that does not count.",
                places=say.semicolon.join(dict.fromkeys(one.name for one in self.passed)),
                span=wording.look_back(rule, say),
            )
        if origin is None:
            return
        yield verdict(pack, rule, origin, say)
        yield from prospects(pack, rule, origin, say)
        if origin not in self.stays:
            yield say("Your connection there counts.")
        elif len({one.area for one in self.counted}) > 1:
            places = say.semicolon.join(one.name for one in self.counted)
            yield say("Of {places}, the strictest governs.", places=places)

    def warnings(self, outcome: str, say: Voice) -> Iterator[str]:
        pack, rule, origin, given = self.pack, self.rule, self.governing, self.pack.outcome[outcome]
        if origin is None:
            return
        yield from doubts(pack, origin, say)
        if any(one.stale for one in self.counted) and not origin.stale:
            yield say("The status of another place that you named is stale.")
        if pack.rates_destination:
            return
        if origin.finer and origin.since:
            yield say(
                "Parts of {place} are rated on their own. Name yours: it may do better.", place=origin.name
            )
        if origin.status == rule.statuses[-1] or given.refused:
            return
        if pack.status[origin.status].lenient or not given.quarantines:
            span = wording.look_back(rule, say)
            stayed = say("This holds only if you stayed nowhere stricter in the last {span}.", span=span)
            yield say.space.join((stayed, wording.connections_note(pack, rule, say)))


whereabouts_of = lru_cache(maxsize=4096)(Whereabouts)


@lru_cache(maxsize=4096)
def in_words(places: Whereabouts, outcome: str, say: Voice) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The reasons and the warnings."""
    return tuple(places.reasons(say)), tuple(places.warnings(outcome, say))
