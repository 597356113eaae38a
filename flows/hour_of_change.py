"""The plan of someone who may arrive before the hour at which a rule or a list changes, or after it."""

from datetime import date, time

from msgspec.structs import replace

from flows.pack import Pack
from flows.plan import Plan
from flows.voice import Voice


def at_either_hour(pack: Pack, hour: time, early: Plan, late: Plan, unsure: bool, say: Voice) -> Plan:
    """`unsure`: the traveler does not know when they arrive, so it is not asked again."""
    same = (early.outcome, early.missing, early.steps) == (late.outcome, late.missing, late.steps)
    # Before a rule's first hour there is nothing on file to tell instead.
    if same and late.in_force >= early.in_force:
        return late
    if not unsure:
        return _asking(
            late if late.in_force else early, "arrive", *(one for one in late.missing if one in early.missing)
        )
    if early.missing or late.missing:
        asking = late if late.missing else early
        return _asking(asking, *asking.missing)

    def weight(plan: Plan) -> tuple[bool, int, list[date]]:
        return plan.in_force, pack.weight(plan.outcome or ""), [step.date for step in plan.steps[::-1]]

    heavier = max((late, early), key=weight)
    note = say(
        "The rule changes at {time} that day. As you do not know when you arrive, this is the heavier plan.",
        time=say.clock(hour),
    )
    return replace(heavier, reasons=(*heavier.reasons, note))


def _asking(plan: Plan, *missing: str) -> Plan:
    return Plan(
        pack=plan.pack,
        in_force=plan.in_force,
        lifted=plan.lifted,
        missing=tuple(dict.fromkeys(missing)),
        origin=plan.origin,
        passed=plan.passed,
        arrive=plan.arrive,
        notice=plan.notice,
    )
