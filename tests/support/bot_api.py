"""A Bot API server on loopback, in its own thread, that enforces Telegram's documented limits.

    with BotApi() as api:
        bot = telegram.Bot(api.token, base_url=f"{api.url}/bot")    # or Serving(home, api)
        api.fail(too_many_requests(1), chat=42)
        assert "Japan" in api.user(42).ask("/status Tokyo").text

Waiting blocks: from a coroutine, use `await asyncio.to_thread(api.wait, condition)`.
"""

import asyncio
import itertools
import json
import re
import threading
import time
from collections import Counter, defaultdict, deque
from contextlib import suppress
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from aiohttp import ClientError, ClientSession, web

from tests.support import telegram_rules as rules
from tests.support.telegram_rules import RefusedError
from tests.support.telegram_user import BOT, User, chat_json

TOKEN = "123456:loopback-only-token"
SENDS = ("sendMessage", "sendPhoto", "sendDocument")
PER_SECOND, CHAT_BURST, GROUP_A_MINUTE = 30, 5, 20


@dataclass(frozen=True)
class Sent:
    method: str
    chat: int
    message_id: int
    at: float
    """By `time.monotonic`."""
    text: str
    """As a person sees it; for a file, its caption."""
    html: str = field(repr=False)
    buttons: dict
    filename: str = ""
    content: bytes = field(default=b"", repr=False)
    topic: int | None = None
    silent: bool = False


@dataclass(frozen=True)
class Fault:
    code: int = 0
    """0: no answer at all; the connection is dropped after `seconds`."""
    description: str = ""
    parameters: dict = field(default_factory=dict)
    accepted: bool = False
    """Whether the request takes effect all the same."""
    seconds: float = 0


def too_many_requests(retry_after=1):
    return Fault(429, f"Too Many Requests: retry after {retry_after}", {"retry_after": retry_after})


def server_error(code=502):
    return Fault(code, "Bad Gateway" if code == 502 else "Internal Server Error")


def time_out(*, accepted=False, seconds=0):
    return Fault(accepted=accepted, seconds=seconds)


def migrated(to):
    return Fault(400, "Bad Request: group chat was upgraded to a supergroup chat", {"migrate_to_chat_id": to})


BLOCKED = Fault(403, "Forbidden: bot was blocked by the user")
CHAT_NOT_FOUND = Fault(400, "Bad Request: chat not found")
UNRESOLVED = Fault(
    400, "Bad Request: bad webhook: Failed to resolve host: Temporary failure in name resolution"
)
KINDS = {"sendMessage": "text messages", "sendPhoto": "photos", "sendDocument": "documents"}


class BotApi:
    def __init__(self, token=TOKEN, *, rate_limits=False):
        """With `rate_limits`: 30 messages a second, 1 a second to a chat after a burst of 5, 20 a minute to a group."""
        self.token, self.rate_limits = token, rate_limits
        self.sent, self.inboxes, self.calls = [], defaultdict(list), Counter()
        self.violations = []
        """Each request that broke a limit."""
        self.blocked, self.gone, self.migrated = set(), set(), {}
        self.forbidden = defaultdict(set)
        """By group: the methods that its members may not use."""
        self.closed_topics, self.deleted_topics = set(), set()
        """Each a chat and a topic, with None for General."""
        self.webhook_error = ""
        self.chaos = lambda method, chat: None
        """Replace it to choose a Fault, or None, for every request."""
        self.answered_taps, self.inline_answers, self.commands, self.webhook = {}, {}, {}, {}
        self.unconfirmed = deque()
        self._faults, self._recent, self._chat_debt, self._poller = [], deque(), {}, None
        self._update_ids, self._message_ids = itertools.count(1000), itertools.count(1)
        self._changed = threading.Condition()

    def __enter__(self):
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()
        self._run(self._start())
        return self

    def __exit__(self, *_):
        self._run(self._stop())
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    def _run(self, coroutine):
        return asyncio.run_coroutine_threadsafe(coroutine, self._loop).result()

    async def _start(self):
        self._arrived = asyncio.Event()
        site = web.Application(client_max_size=50 * 2**20)
        site.router.add_route("*", "/bot{token}/{method}", self._serve)
        self._runner = web.AppRunner(site, access_log=None, shutdown_timeout=0.05, handler_cancellation=True)
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", 0, backlog=1024).start()
        self.url = f"http://127.0.0.1:{self._runner.addresses[0][1]}"

    async def _stop(self):
        await self._runner.cleanup()
        others = asyncio.all_tasks() - {asyncio.current_task()}
        for task in others:
            task.cancel()
        await asyncio.gather(*others, return_exceptions=True)

    @property
    def environment(self):
        return {"TELEGRAM_BOT_TOKEN": self.token, "TELEGRAM_API_URL": self.url}

    def user(self, chat, language="en", topic=None):
        return User(self, chat, language, topic)

    def push(self, **content):
        with self._changed:
            return self.repeat({"update_id": next(self._update_ids), **content})

    def repeat(self, update):
        with self._changed:
            self.unconfirmed.append(update)
        self._loop.call_soon_threadsafe(self._arrived.set)
        return update

    def fail(self, fault, *, method=None, chat=None, times=1):
        """The next requests meet `fault`: by default, those that send any message to any chat."""
        with self._changed:
            self._faults += [((method,) if method else SENDS, chat, fault)] * times

    def wait(self, condition, timeout=30, explain=lambda: "it never happened"):
        deadline = time.monotonic() + timeout
        with self._changed:
            while not (result := condition()):
                assert time.monotonic() < deadline, f"{explain()}; violations: {self.violations}"
                self._changed.wait(0.05)
        return result

    def forward_webhook(self, port):
        """Plays the reverse proxy: what is due to the webhook's public address goes to this loopback port."""
        return asyncio.run_coroutine_threadsafe(self._forward(port), self._loop)

    async def _forward(self, port):
        async with ClientSession(f"http://127.0.0.1:{port}") as session:
            while True:
                if self.webhook and self.unconfirmed:
                    path = urlsplit(self.webhook["url"]).path or "/"
                    headers = {"X-Telegram-Bot-Api-Secret-Token": self.webhook.get("secret_token", "")}
                    with suppress(ClientError):
                        async with session.post(path, json=self.unconfirmed[0], headers=headers) as answer:
                            if answer.ok:
                                self.unconfirmed.popleft()
                                continue
                            self.webhook_error = (
                                f"Wrong response from the webhook: {answer.status} {answer.reason}"
                            )
                await asyncio.sleep(0.02)

    async def _serve(self, request):
        method = request.match_info["method"]
        given = {**request.query, **await request.post()}
        self.calls[method] += 1
        chat = int(given["chat_id"]) if "chat_id" in given else None
        if request.match_info["token"] != self.token:
            return _error(401, "Unauthorized")
        fault = self._fault(method, chat) or self._refusal(method, chat, _topic(given))
        if not fault or fault.accepted:
            try:
                result = await (self._poll(given) if method == "getUpdates" else self._call(method, given))
            except RefusedError as error:
                if error.code in (400, 429):
                    self.violations.append(f"{method}: {error}")
                return _error(error.code, str(error), error.parameters)
        if not fault:
            return web.json_response({"ok": True, "result": result})
        await asyncio.sleep(fault.seconds)
        if not fault.code and request.transport:
            request.transport.abort()
        if fault.code == 502:
            return web.Response(status=502, text="<h1>502 Bad Gateway</h1>", content_type="text/html")
        return _error(fault.code or 504, fault.description, fault.parameters)

    def _fault(self, method, chat):
        with self._changed:
            for index, (methods, only, _) in enumerate(self._faults):
                if method in methods and only in (None, chat):
                    return self._faults.pop(index)[2]
        if chat in self.migrated:
            return migrated(self.migrated[chat])
        return (
            BLOCKED
            if chat in self.blocked
            else CHAT_NOT_FOUND
            if chat in self.gone
            else self.chaos(method, chat)
        )

    def _refusal(self, method, chat, topic):
        if method in self.forbidden.get(chat, ()):
            return Fault(400, f"Bad Request: not enough rights to send {KINDS[method]} to the chat")
        if (chat, topic) in self.closed_topics:
            return Fault(400, "Bad Request: TOPIC_CLOSED")
        if (chat, topic) in self.deleted_topics:
            return Fault(400, "Bad Request: message thread not found")
        return None

    async def _poll(self, given):
        if self.webhook:
            raise RefusedError("Conflict: can't use getUpdates method while webhook is active", 409)
        self._poller = mine = object()
        self._arrived.set()
        with self._changed:
            while self.unconfirmed and self.unconfirmed[0]["update_id"] < int(given.get("offset", 0)):
                self.unconfirmed.popleft()
            self._changed.notify_all()
        with suppress(TimeoutError):
            async with asyncio.timeout(float(given.get("timeout", 0))):
                while self._poller is mine and not self.unconfirmed:
                    self._arrived.clear()
                    await self._arrived.wait()
        if self._poller is not mine:
            raise RefusedError(
                "Conflict: terminated by other getUpdates request; make sure that only one bot instance is running",
                409,
            )
        with self._changed:
            return list(itertools.islice(self.unconfirmed, min(100, int(given.get("limit", 100)))))

    async def _call(self, method, given):
        with self._changed:
            self._changed.notify_all()
            match method:
                case "getMe":
                    return BOT | {"id": int(self.token.partition(":")[0]), "supports_inline_queries": True}
                case "getWebhookInfo":
                    return self._webhook_info()
                case "sendMessage" | "sendPhoto" | "sendDocument":
                    return self._send(method, given)
                case "answerCallbackQuery":
                    self.answered_taps[given["callback_query_id"]] = given.get("text", "")
                case "answerInlineQuery":
                    results = rules.checked_results(json.loads(given["results"]))
                    self.inline_answers[given["inline_query_id"]] = results
                case "editMessageReplyMarkup":
                    rules.checked_buttons(json.loads(given.get("reply_markup", "{}")))
                case "setMyCommands":
                    scope = json.loads(given.get("scope", '{"type": "default"}'))["type"]
                    commands = rules.checked_commands(json.loads(given["commands"]))
                    self.commands[scope, given.get("language_code", "")] = commands
                case "setWebhook" | "deleteWebhook":
                    self._set_webhook(given)
                case _:
                    raise RefusedError("Not Found", 404)
        return True

    def _webhook_info(self):
        info = {"url": self.webhook.get("url", ""), "has_custom_certificate": False}
        error = {"last_error_date": int(time.time()), "last_error_message": self.webhook_error}
        return info | {"pending_update_count": len(self.unconfirmed)} | (error if self.webhook_error else {})

    def _set_webhook(self, given):
        if not re.fullmatch(r"[\w-]{1,256}", given.get("secret_token", "none"), re.ASCII):
            raise RefusedError("Bad Request: secret token contains unallowed characters")
        if given.get("drop_pending_updates") == "true":
            self.unconfirmed.clear()
        self.webhook = given if given.get("url") else {}

    def _send(self, method, given):
        chat, file = int(given["chat_id"]), given.get("photo") or given.get("document")
        source = given.get("caption" if file else "text", "")
        text = rules.checked_text(source, given.get("parse_mode"), caption=bool(file))
        buttons = rules.checked_buttons(json.loads(given.get("reply_markup", "{}")))
        name, content = (file.filename, file.file.read()) if file else ("", b"")
        if method == "sendPhoto" and not content.startswith((b"\x89PNG", b"\xff\xd8")):
            raise RefusedError("Bad Request: IMAGE_PROCESS_FAILED")
        now = time.monotonic()
        if self.rate_limits:
            self._pace(chat, now)
        how = _topic(given), given.get("disable_notification") == "true"
        sent = Sent(method, chat, next(self._message_ids), now, text, source, buttons, name, content, *how)
        self.sent.append(sent)
        self.inboxes[chat].append(sent)
        return {
            "message_id": sent.message_id,
            "date": int(time.time()),
            "chat": chat_json(chat),
            "text": text,
        }

    def _pace(self, chat, now):
        while self._recent and self._recent[0] <= now - 1:
            self._recent.popleft()
        paid_off = max(self._chat_debt.get(chat, now), now) + 1
        if len(self._recent) >= PER_SECOND or paid_off - now > CHAT_BURST:
            raise RefusedError("Too Many Requests: retry after 1", 429, retry_after=1)
        minute = [sent.at for sent in self.inboxes[chat] if sent.at > now - 60]
        if chat < 0 and len(minute) >= GROUP_A_MINUTE:
            wait = int(minute[0] + 61 - now)
            raise RefusedError(f"Too Many Requests: retry after {wait}", 429, retry_after=wait)
        self._recent.append(now)
        self._chat_debt[chat] = paid_off


def _topic(given):
    return int(given["message_thread_id"]) if "message_thread_id" in given else None


def _error(code, description, parameters=None):
    body = {"ok": False, "error_code": code, "description": description}
    return web.json_response(body | ({"parameters": parameters} if parameters else {}), status=code)
