"""A plan as a message."""

from msgspec.structs import replace

from bot.advice.plan_wording import by_traveler, paragraphs, party_paragraphs
from bot.chat.messages import Reply
from flows.pack import Pack
from flows.plan import Plan
from flows.voice import Voice


def plan_reply(plan: Plan, say: Voice) -> Reply:
    return Reply(
        kind="plan",
        before=(plan.notice,) if plan.notice else (),
        headline=plan.headline,
        after=paragraphs(plan, say),
        language=say.language,
        plan=plan,
    )


def party_reply(pack: Pack, plans: dict[int, Plan], say: Voice) -> Reply:
    if len(plans) == 1:
        return plan_reply(plans[min(plans)], say)
    common, sections = by_traveler(pack, plans, say)
    return replace(plan_reply(common, say), after=party_paragraphs(common, sections, say), party=sections)
