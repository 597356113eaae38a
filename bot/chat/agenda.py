"""What to ask next: only what can still change the plan."""

from functools import partial
from typing import NamedTuple

from bot.advice.journey import plan_for, rated_places
from bot.chat.state import Doubt
from bot.chat.turn import Turn
from data.places import Place
from flows.plan import Plan

PLACE_TOPICS = ("from", "finer", "which", "since", "via")
SHARED_TOPICS = (
    *PLACE_TOPICS,
    "to",
    "arrive",
    "arrive_time",
    "nights",
    "by",
    "depart",
    "depart_time",
    "left",
)
"""Travelers who go together answer these once."""
LIFTED = "lifted"
"""In place of a question: there is nothing to ask."""


class Next(NamedTuple):
    """A question, or else the finished plan."""

    topic: str = ""
    plan: Plan | None = None
    doubt: Doubt | None = None
    coarse: Place | None = None
    """For the topic "finer": the origin that is too large."""
    passed: tuple[Place, ...] = ()
    """Instead of either: origins that were left too long ago to count."""


def _matters(turn: Turn, doubt: Doubt) -> bool:
    pack, rule = turn.pack, turn.rule
    by_the_hour = pack.changes_at or any(
        kind.limit and kind.limit.unit == "hour" for kind in rule.test_kinds.values()
    )
    if not rule.asks_origin:
        return bool(by_the_hour and turn.answers.trip.tested)
    # Statuses that agree today may part later, and under an hourly limit so do time zones.
    if turn.talk.to_follow or pack.rates_destination or by_the_hour:
        return True
    if doubt.similar or doubt.more or not doubt.places:
        return True
    area_statuses = [turn.app.statuses.of_place(pack, place, turn.day) for place in doubt.places]
    return any(one.finer or one.status != area_statuses[0].status for one in area_statuses)


def _connections_matter(turn: Turn, plan: Plan) -> bool:
    rule, answers = turn.rule, turn.answers
    if answers.connections is not None or not rule.history.counts_connections or turn.positive:
        return False
    settled = not {"from", "arrive"} & {*plan.missing[:1]}
    return settled and plan.origin is not None and plan.origin.status != rule.statuses[-1]


def _place_question(turn: Turn) -> Next:
    journey = turn.answers.journey
    for place in (*journey.origins, *journey.via) if turn.rule.asks_origin else ():
        if turn.app.statuses.of_place(turn.pack, place, turn.day).finer:
            return Next("finer", coarse=place)
    return Next("since" if turn.answers.passed else "from")


def next_up(turn: Turn) -> Next:
    """Raises TripError if the answers contradict each other."""
    answers = turn.answers
    if not answers.pack:
        return Next("to")
    if answers.asking != "to" and not answers.looking_back and turn.pack.lifted_on(max(turn.day, turn.today)):
        return Next(answers.asking if answers.asking == "arrive" else LIFTED)
    if answers.asking:
        return Next(answers.asking)
    if not turn.positive:
        if doubt := next((doubt for doubt in answers.doubts if _matters(turn, doubt)), None):
            return Next("which", doubt=doubt)
        if turn.pack.rates_destination and not rated_places(turn.pack, answers.journey):
            return Next("from")
    plan = plan_for(turn.app, answers.journey, turn.say)
    areas = {one.area for one in plan.passed}
    rated = partial(turn.app.statuses.of_place, turn.pack, day=turn.day)
    if areas and (passed := tuple(one for one in answers.journey.origins if rated(one).area in areas)):
        return Next(passed=passed)
    if _connections_matter(turn, plan):
        return Next("via")
    if not plan.missing:
        return Next(plan=plan)
    topic = plan.missing[0]
    if topic == "from":
        return _place_question(turn)
    has_date = topic in ("arrive", "tested", "depart") and getattr(answers.trip, topic)
    return Next(f"{topic}_time" if has_date else topic)
