"""What to ask next: only what can still change the plan."""

from typing import NamedTuple

from bot.advice.journey import plan_for, rated_places
from bot.chat.state import Doubt
from bot.chat.turn import Turn
from data.places import Place
from flows.plan import Plan

PLACE_TOPICS = ("from", "finer", "which")
SHARED_TOPICS = (
    "to",
    *PLACE_TOPICS,
    "arrive",
    "arrive_time",
    "nights",
    "by",
    "depart",
    "depart_time",
    "left",
    "via",
)
"""Travelers who go together answer these once."""


class Next(NamedTuple):
    """A question, or else the finished plan."""

    topic: str = ""
    plan: Plan | None = None
    doubt: Doubt | None = None
    coarse: Place | None = None
    """For the topic "finer": the origin that is too large."""


def _matters(turn: Turn, doubt: Doubt) -> bool:
    pack, day = turn.pack, turn.answers.trip.arrive or turn.today
    # Statuses that agree today may part later, and under an hourly limit so do time zones.
    if turn.talk.to_follow or pack.rates_destination or pack.nearest_rule(day).test_under_hours:
        return True
    if doubt.similar or doubt.more or not doubt.places:
        return True
    area_statuses = [turn.app.statuses.of_place(pack, place, day) for place in doubt.places]
    return any(one.finer or one.status != area_statuses[0].status for one in area_statuses)


def next_up(turn: Turn) -> Next:
    """Raises TripError if the answers contradict each other."""
    answers = turn.answers
    if answers.asking or not answers.pack:
        return Next(answers.asking or "to")
    if not answers.trip.positive:
        if doubt := next((doubt for doubt in answers.doubts if _matters(turn, doubt)), None):
            return Next("which", doubt=doubt)
        if not rated_places(turn.pack, answers.journey):
            return Next("from")
    plan = plan_for(turn.app, answers.journey, turn.say)
    if not plan.missing:
        return Next(plan=plan)
    topic = plan.missing[0]
    if topic == "from":
        day = answers.trip.arrive or turn.today
        origins = answers.journey.origins
        return Next(
            "finer", coarse=next(p for p in origins if turn.app.statuses.of(turn.pack, p.area, day).finer)
        )
    has_date = topic in ("arrive", "tested") and getattr(answers.trip, topic)
    return Next(f"{topic}_time" if has_date else topic)
