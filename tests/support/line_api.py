"""LINE's side, on loopback: the Messaging API, and users whose events it signs and posts.

with LineApi() as line:                    # line.environment turns LINE on in the product
    line.site = server.url                 # again after each restart
    user = line.user()
    user.say("/subscribe Japan")           # waits for the answer
    line.pushed(user.id)
"""

import asyncio
import base64
import hashlib
import hmac
import itertools
import json
import re
import secrets
import time
from collections import defaultdict
from contextlib import ExitStack
from typing import NamedTuple

import httpx
from aiohttp import web

from tests.support import line_rules
from tests.support.serving import eventually
from tests.support.threaded import loop_on_a_thread

WEBHOOK = "/line/webhook"
REPLY_SECONDS, RETRY_KEY_SECONDS = 60, 24 * 3600
UUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
HANG_UP = 0
"""In place of a status: the request is carried out, and never answered."""


class Received(NamedTuple):
    """What one request showed to one chat."""

    kind: str
    messages: list
    silent: bool

    @property
    def text(self):
        """Without the labels of its buttons."""
        parts = list(line_rules.parts(self.messages))
        labels = [part["contents"][0] for part in parts if part.get("type") == "box" and "action" in part]
        return "\n".join(p["text"] for p in parts if p.get("type") == "text" and p not in labels)

    @property
    def buttons(self):
        """Each action, by the words on it."""
        return {
            part["contents"][0]["text"] if part["type"] == "box" else part["action"]["label"]: part["action"]
            for part in line_rules.parts(self.messages)
            if "action" in part
        }

    @property
    def pictures(self):
        return [one["originalContentUrl"] for one in self.messages if one["type"] == "image"]


def _error(status, message, **more):
    return web.json_response({"message": message, **more}, status=status)


class LineApi:
    secret, token, bot = "5ec2e7" * 5 + "00", "line-access-token", "U" + "b0" * 16

    def __init__(self):
        self.site, self.quota, self.used, self.skipped_seconds = "", None, 0, 0
        self.webhook = {"endpoint": f"https://pratique.example{WEBHOOK}", "active": True}
        self.received, self.faults, self.languages, self.blocked = defaultdict(list), [], {}, set()
        self.requests, self.tests_webhook = [], False
        self._tokens, self._keys, self._refusals, self._numbers = {}, {}, [], itertools.count(1)

    def __enter__(self):
        # Slow to import: not while a reply token is running out.
        import linebot.v3.messaging  # noqa: F401

        self._stack = ExitStack()
        self._run = self._stack.enter_context(loop_on_a_thread())
        self._client = self._stack.enter_context(httpx.Client(timeout=30, trust_env=False))
        self._run(self._listen())
        return self

    def __exit__(self, error, *_):
        self._run(self._runner.cleanup())
        self._stack.close()
        assert error or self.faults == []

    async def _listen(self):
        api = web.Application()
        api.router.add_route("*", "/v2/bot/{call:.+}", self._answer)
        self._runner = web.AppRunner(api, shutdown_timeout=0.1)
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", 0).start()
        self.url = f"http://127.0.0.1:{self._runner.addresses[0][1]}"

    @property
    def environment(self):
        return {
            "LINE_CHANNEL_SECRET": self.secret,
            "LINE_CHANNEL_ACCESS_TOKEN": self.token,
            "LINE_API_URL": self.url,
        }

    def refuse(self, call, status, message="Internal server error", *, times=1):
        """`call` is such as "message/push"."""
        self._refusals += [(call, status, message)] * times

    def pushed(self, to):
        return [one for one in self.received[to] if one.kind == "push"]

    def _now(self):
        return time.monotonic() + self.skipped_seconds

    async def _answer(self, request):
        call = request.match_info["call"]
        body = await request.json() if request.method == "POST" else None
        self.requests.append(call)
        if request.headers.get("Authorization") != f"Bearer {self.token}":
            return _error(401, "Authentication failed. Confirm that the access token is valid.")
        if refusal := next((one for one in self._refusals if call.startswith(one[0])), None):
            self._refusals.remove(refusal)
            if refusal[1] != HANG_UP:
                return _error(*refusal[1:])
        if call == "channel/webhook/test":
            return await self._test_webhook()
        response = self._get(call) if body is None else self._send(call, body, request.headers)
        if refusal:
            request.transport.abort()
        return response

    async def _test_webhook(self):
        """Until `tests_webhook` is set it only says yes, since `site` may be an address that has been given up."""
        status = (await asyncio.to_thread(self.post) or 0) if self.tests_webhook else 200
        return web.json_response({"success": status == 200, "statusCode": status})

    def _get(self, call):
        answers = {
            "info": {"userId": self.bot, "basicId": "@pratique", "displayName": "Pratique"}
            | {"chatMode": "bot", "markAsReadMode": "auto"},
            "channel/webhook/endpoint": self.webhook,
            "message/quota": {"type": "none"}
            if self.quota is None
            else {"type": "limited", "value": self.quota},
            "message/quota/consumption": {"totalUsage": self.used},
        }
        user = call.removeprefix("profile/")
        if user in self.languages:
            language = {"language": self.languages[user]} if self.languages[user] else {}
            answers[call] = {"userId": user, "displayName": "Hanako"} | language
        return web.json_response(answers[call]) if answers.get(call) else _error(404, "Not found")

    def _invalid(self, found):
        self.faults += found
        details = [{"message": fault} for fault in found]
        return _error(400, f"The request body has {len(found)} error(s)", details=details)

    def _send(self, call, body, headers):
        kind, key = call.removeprefix("message/"), headers.get("X-Line-Retry-Key")
        found = line_rules.faults(kind, body) if kind in ("reply", "push") else [f"no call {call}"]
        if key is not None and (kind == "reply" or not UUID.fullmatch(key)):
            found.append("X-Line-Retry-Key: a UUID, and only for a push")
        if found:
            return self._invalid(found)
        if kind == "push":
            return self._push(body, key)
        to, made = self._tokens.pop(body["replyToken"], (None, 0))
        if to is None or self._now() - made > REPLY_SECONDS:
            return _error(400, "Invalid reply token")
        return self._show(to, kind, body)

    def _push(self, body, key):
        if key in self._keys and self._now() - self._keys[key][1] < RETRY_KEY_SECONDS:
            if self._keys[key][0] != body:
                self.faults.append("X-Line-Retry-Key: used again with other content")
            return _error(409, "The retry key is already accepted")
        if not re.fullmatch(r"[UCR][0-9a-f]{32}", body["to"]):
            return self._invalid(["to: invalid"])
        if self.quota is not None and self.used >= self.quota:
            return _error(429, "You have reached your monthly limit.")
        self.used += body["to"] not in self.blocked
        if key:
            self._keys[key] = (body, self._now())
        return self._show(body["to"], "push", body)

    def _show(self, to, kind, body):
        if to not in self.blocked:
            self.received[to].append(
                Received(kind, body["messages"], body.get("notificationDisabled", False))
            )
        return web.json_response(
            {"sentMessages": [{"id": str(next(self._numbers))} for _ in body["messages"]]}
        )

    def user(self, language="en"):
        user = "U" + secrets.token_hex(16)
        self.languages[user] = language
        return Chat(self, user, {"type": "user", "userId": user})

    def group(self):
        group = "C" + secrets.token_hex(16)
        return Chat(self, group, {"type": "group", "groupId": group, "userId": self.user().id})

    def issue_token(self, chat):
        token = secrets.token_hex(16)
        self._tokens[token] = (chat, self._now())
        return token

    def post(self, *events, secret=None):
        """The webhook's status, or None if it could not be reached."""
        body = json.dumps({"destination": self.bot, "events": events}).encode()
        signature = base64.b64encode(hmac.digest((secret or self.secret).encode(), body, hashlib.sha256))
        headers = {"x-line-signature": signature.decode(), "Content-Type": "application/json"}
        try:
            return self._client.post(self.site + WEBHOOK, content=body, headers=headers).status_code
        except httpx.TransportError:
            return None


class Chat:
    def __init__(self, line, id, source):
        self.line, self.id, self.source = line, id, source

    @property
    def received(self):
        return self.line.received[self.id]

    def event(self, kind, **fields):
        """One that the SDK's own model accepts. Post it again for a redelivery."""
        from linebot.v3.webhooks import Event

        event = {"type": kind, "source": self.source, "timestamp": int(time.time() * 1000), "mode": "active"}
        event |= {"webhookEventId": secrets.token_hex(13).upper(), "deliveryContext": {"isRedelivery": False}}
        if kind not in ("unfollow", "leave", "unsend"):
            event["replyToken"] = self.line.issue_token(self.id)
        Event.from_dict(event | fields)
        return event | fields

    def message(self, text=None, **content):
        content = {"type": "text", "text": text, "quoteToken": "q"} | content if text else content
        return self.event("message", message={"id": "1", **content})

    def send(self, event):
        """Waits for what comes next, and gives it."""
        before = len(self.received)
        assert self.line.post(event) == 200
        eventually(lambda: len(self.received) > before, explain=lambda: f"no answer; {self.line.faults}")
        return self.received[before]

    def say(self, text):
        return self.send(self.message(text))

    def tap(self, label):
        """The latest button with those words."""
        action = next(one.buttons[label] for one in reversed(self.received) if label in one.buttons)
        return self.send(self.event("postback", postback={"data": action["data"]}))

    def block(self):
        self.line.blocked.add(self.id)
        assert self.line.post(self.event("unfollow" if self.source["type"] == "user" else "leave")) == 200

    def add_friend(self):
        unblocked = self.id in self.line.blocked
        self.line.blocked.discard(self.id)
        if self.source["type"] != "user":
            return self.send(self.event("join"))
        return self.send(self.event("follow", follow={"isUnblocked": unblocked}))
