"""Asking LINE about what fails without a sign: the token, the webhook and the month's quota."""

from bot.messengers.line.client import Client

WEBHOOK = "/line/webhook"
LOW_QUOTA_SHARE = 0.9


async def _webhook_problem(client: Client, public_url: str) -> str:
    expected, held = public_url.rstrip("/") + WEBHOOK, await client.call("channel/webhook/endpoint")
    if held.status not in (200, 404):
        return f"LINE's webhook cannot be checked: {held.outcome.why}."
    if held.body.get("endpoint") != expected or not held.body.get("active"):
        return f'LINE sends no messages here. In its console, set the webhook to {expected} and turn on "Use webhook".'
    # LINE posts a signed, empty webhook, which tries the proxy, the certificate and the secret.
    tried = (await client.call("channel/webhook/test", {})).body
    if tried.get("success", True):
        return ""
    if tried.get("statusCode") == 403:
        return "LINE's messages are refused here. Check LINE_CHANNEL_SECRET."
    return f"LINE cannot reach {expected}. Check the proxy and its certificate."


async def _quota_problem(client: Client) -> str:
    limit = (await client.call("message/quota")).body.get("value")
    used = (await client.call("message/quota/consumption")).body.get("totalUsage")
    if not isinstance(limit, int) or not isinstance(used, int) or used < LOW_QUOTA_SHARE * limit:
        return ""
    state = "spent" if used >= limit else "nearly spent"
    return f"LINE's quota of {limit:,} messages a month is {state}. Beyond it, alerts wait and replies go on."


async def account_problems(client: Client, public_url: str) -> list[str]:
    return list(filter(None, (await _webhook_problem(client, public_url), await _quota_problem(client))))
