"""A plan as a message: the answer, the dates, the way to do better, then its grounds."""

from bot.advice.journey import timeline
from bot.chat.messages import Reply
from flows.plan import Plan
from flows.voice import Voice


def plan_reply(plan: Plan, say: Voice) -> Reply:
    paragraphs = (
        ("\n" if plan.origin and plan.origin.outlook else say.space).join(
            filter(None, (plan.condition, *plan.reasons))
        ),
        "\n".join(timeline(plan, say)),
        "\n".join(better.text for better in plan.better),
        "\n".join(f"⚠ {warning}" for warning in plan.warnings),
        plan.grounds,
    )
    return Reply(
        kind="plan",
        before=(plan.notice,) if plan.notice else (),
        headline=plan.headline,
        after=tuple(filter(None, paragraphs)),
        language=say.language,
        plan=plan,
    )
