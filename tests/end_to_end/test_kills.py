"""The whole of `serve`, with all three messengers, through kill -9s at seeded moments.

PRATIQUE_LONG_TESTS=1 runs the full form: 200 kills.
"""

import itertools
import os
import random
import time
from collections import Counter
from datetime import date

from bot.alerts import following
from data.store import mailboxes, outbox, overrides, updates
from data.store.connection import transaction
from tests.support.bot_api import BotApi
from tests.support.line_api import LineApi
from tests.support.serving import Serving, eventually
from tests.support.smtp_relay import SmtpRelay

LONG = os.environ.get("PRATIQUE_LONG_TESTS") == "1"
WAVES, KILLS_A_WAVE, SUBSCRIBERS = (40, 5, 40) if LONG else (2, 2, 12)
REPEATS_PER_KILL = {"telegram": 4, "email": 2, "line": 0}
SCRIPT = ("/check", "Guam", "Tokyo", "28 July", "no test")
SETTINGS = "quiet_hours = [0, 0]\n[telegram]\nrate_limiter = false\n"


class World:
    """Subscribers on each messenger, and people in the middle of a conversation."""

    def __init__(self, app, api, relay, line):
        self.app, self.api, self.relay, self.line = app, api, relay, line
        self.readers, self.unanswered, self.said = {}, [], 0
        self.talkers = [api.user(number) for number in (1, 2, 3)], [line.user() for _ in range(3)]
        for number in range(100, 100 + SUBSCRIBERS):
            user, address = line.user(), f"reader{number}@example.org"
            mailboxes.add(app.db, mailboxes.Mailbox(f"email:{number}", address, f"token{number}"))
            self.readers[f"telegram:{number}"] = lambda number=number: api.inboxes[number]
            self.readers[f"email:{number}"] = lambda address=address: relay.to(address)
            self.readers[f"line:{user.id}"] = lambda user=user: user.received
        with transaction(app.db):
            for chat in self.readers:
                following.follow_place(app, chat, app.places.area("KR"))

    def change(self, wave):
        status, made = ("not_low_risk", "low_risk")[wave % 2], {"until": None, "by": "operator"}
        overrides.add(
            self.app.db, "guam", "KR", status, today=date(2020, 7, 24), reason=f"Wave {wave}!", **made
        )

    def talk(self):
        text, self.said = SCRIPT[self.said % len(SCRIPT)], self.said + 1
        for user in self.talkers[0]:
            user.type(text)
        self.unanswered += [user.message(text) for user in self.talkers[1]]

    def deliver_to_webhook(self):
        """As LINE does, again until it is answered."""
        while self.unanswered and self.line.post(self.unanswered[0]) == 200:
            self.unanswered.pop(0)
        return not self.unanswered

    def messages(self):
        return len(self.api.sent) + len(self.relay.mails) + sum(map(len, list(self.line.received.values())))

    def copies(self, wave):
        return {
            chat: sum(f"Wave {wave}!" in one.text for one in read()) for chat, read in self.readers.items()
        }

    def is_settled(self):
        db = self.app.db
        heard = self.deliver_to_webhook() and not self.api.unconfirmed
        return heard and not any(updates.chats_owed(db, name) for name in REPEATS_PER_KILL)

    def conversations(self):
        """Without the repeat of a reply that was in flight."""
        inboxes = [user.inbox for user in self.talkers[0]] + [user.received for user in self.talkers[1]]
        return [[text for text, _ in itertools.groupby(one.text for one in inbox)] for inbox in inboxes]


def kill_at_some_moment(world, server, chance):
    """While it starts, just after, or as one of the next few messages arrives."""
    moment = chance.choices(("starting", "soon", "sending"), (1, 2, 7))[0]
    delay, enough = chance.random(), world.messages() + chance.randint(1, SUBSCRIBERS)
    if moment == "starting":
        server.launch()
        time.sleep(delay)
    else:
        world.line.site = server.start().url
        world.deliver_to_webhook()
        until = time.monotonic() + (delay / 10 if moment == "soon" else 1)
        while world.messages() < enough and time.monotonic() < until:
            time.sleep(0.001)
    assert server.process.poll() is None, server.log
    server.kill()


def test_no_alert_is_lost_few_are_repeated_and_no_conversation_is_wedged(home, app):
    chance, repeats = random.Random(14), Counter()
    with BotApi() as api, SmtpRelay() as relay, LineApi() as line:
        (home / "pratique.toml").write_text(SETTINGS + relay.settings())
        world = World(app, api, relay, line)
        server = Serving(home, api, environment=relay.environment | line.environment)
        with server:
            line.site = server.url
            for _ in SCRIPT:
                world.talk()
                eventually(world.is_settled)
        undisturbed = world.conversations()
        assert all(len(texts) == len(SCRIPT) and "facility quarantine" in texts[-1] for texts in undisturbed)

        for wave in range(WAVES):
            world.change(wave)
            for _ in range(KILLS_A_WAVE):
                world.talk()
                kill_at_some_moment(world, server, chance)
            with server:
                line.site = server.url
                eventually(lambda wave=wave: all(world.copies(wave).values()), 120, lambda: server.log)
                eventually(lambda: world.is_settled() and not outbox.counts(app.db)["queued"], 120)
            extra = Counter()
            for chat, copies in world.copies(wave).items():
                extra[chat.partition(":")[0]] += copies - 1
            assert all(extra[name] <= most * KILLS_A_WAVE for name, most in REPEATS_PER_KILL.items()), extra
            repeats += extra

    for texts, expected in zip(world.conversations(), undisturbed, strict=True):
        assert texts == list(itertools.islice(itertools.cycle(expected), world.said))
    assert api.violations == [] and "Traceback" not in server.log
    print(
        f"{WAVES * KILLS_A_WAVE} kills, {WAVES * len(world.readers)} alerts, repeats {dict(repeats)}, "
        f"{world.said * len(undisturbed)} messages answered"
    )
