"""A plan as paragraphs: its reasons, the dates, the way to do better, then its grounds."""

from msgspec.structs import replace

from bot.advice.journey import timeline
from bot.advice.party import all_free, heaviest, travelers
from flows.pack import Pack
from flows.plan import Plan
from flows.voice import Voice

Sections = tuple[tuple[str, Plan], ...]
"""Each different plan of a party, and whose it is."""


def paragraphs(plan: Plan, say: Voice) -> tuple[str, ...]:
    between_reasons = "\n" if plan.origin and plan.origin.outlook else say.space
    found = (
        between_reasons.join(filter(None, (plan.condition, *plan.reasons))),
        "\n".join(timeline(plan, say)),
        "\n".join(better.text for better in plan.better),
        "\n".join(f"⚠ {warning}" for warning in plan.warnings),
        plan.grounds,
    )
    return tuple(filter(None, found))


def by_traveler(pack: Pack, plans: dict[int, Plan], say: Voice) -> tuple[Plan, Sections]:
    """What holds for all, as the heaviest plan under the party's headline; then the rest of each."""
    every = list(plans.values())
    worst = heaviest(pack, every)
    reasons = tuple(one for one in worst.reasons if all(one in plan.reasons for plan in every))
    warnings = tuple(one for one in worst.warnings if all(one in plan.warnings for plan in every))
    alike: dict[tuple[str, ...], tuple[Plan, list[int]]] = {}
    for number, plan in plans.items():
        own = replace(
            plan,
            reasons=tuple(one for one in plan.reasons if one not in reasons),
            warnings=tuple(one for one in plan.warnings if one not in warnings),
            grounds="",
        )
        alike.setdefault((own.headline, *paragraphs(own, say)), (own, []))[1].append(number)
    outcome = worst.headline if len({plan.outcome for plan in every}) == 1 else say("Your plans differ")
    common = replace(
        worst, headline=all_free(pack, every, say) or outcome, reasons=reasons, warnings=warnings
    )
    return common, tuple((travelers(numbers, say), plan) for plan, numbers in alike.values())


def party_paragraphs(common: Plan, sections: Sections, say: Voice) -> tuple[str, ...]:
    each = (
        "\n".join((say.labelled(whose, plan.headline), *paragraphs(plan, say))) for whose, plan in sections
    )
    closing = replace(common, condition="", reasons=(), steps=(), better=())
    return (say.space.join(common.reasons), *each, *paragraphs(closing, say))
