"""A plan as a message: the answer, the dates, the way to do better, then its grounds."""

from msgspec.structs import replace

from bot.advice.journey import timeline
from bot.advice.party import all_free, heaviest, travelers
from bot.chat.messages import Reply
from flows.pack import Pack
from flows.plan import Plan
from flows.voice import Voice


def _paragraphs(plan: Plan, say: Voice) -> tuple[str, ...]:
    paragraphs = (
        ("\n" if plan.origin and plan.origin.outlook else say.space).join(
            filter(None, (plan.condition, *plan.reasons))
        ),
        "\n".join(timeline(plan, say)),
        "\n".join(better.text for better in plan.better),
        "\n".join(f"⚠ {warning}" for warning in plan.warnings),
        plan.grounds,
    )
    return tuple(filter(None, paragraphs))


def plan_reply(plan: Plan, say: Voice) -> Reply:
    return Reply(
        kind="plan",
        before=(plan.notice,) if plan.notice else (),
        headline=plan.headline,
        after=_paragraphs(plan, say),
        language=say.language,
        plan=plan,
    )


def party_reply(pack: Pack, plans: dict[int, Plan], say: Voice) -> Reply:
    """Travelers with the same plan share a section, and what holds for all is said once."""
    every = list(plans.values())
    if len(every) == 1:
        return plan_reply(every[0], say)
    worst = heaviest(pack, every)
    reasons = tuple(one for one in worst.reasons if all(one in plan.reasons for plan in every))
    warnings = tuple(dict.fromkeys(one for plan in every for one in plan.warnings))
    sections: dict[str, tuple[Plan, list[int]]] = {}
    for number, plan in plans.items():
        own = tuple(one for one in plan.reasons if one not in reasons)
        plan = replace(plan, reasons=own, warnings=(), grounds="")
        sections.setdefault("\n".join((plan.headline, *_paragraphs(plan, say))), (plan, []))[1].append(number)
    party = tuple((travelers(numbers, say), plan) for plan, numbers in sections.values())
    alike = worst.headline if len({plan.outcome for plan in every}) == 1 else say("Your plans differ")
    common = replace(worst, condition="", reasons=(), steps=(), better=(), warnings=warnings)
    own_parts = (say.labelled(whose, text) for (whose, _), text in zip(party, sections, strict=True))
    return replace(
        plan_reply(replace(worst, reasons=reasons, warnings=warnings), say),
        headline=all_free(pack, every, say) or alike,
        after=(say.space.join(reasons), *own_parts, *_paragraphs(common, say)),
        party=party,
    )
