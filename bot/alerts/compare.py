"""Each difference between the truth and what was told becomes an outbox entry, in one transaction."""

from collections.abc import Iterator

from bot.alerts.survey import Survey, Truth
from bot.alerts.topics import UNSURE, Mark, encode, read_mark, read_marks
from data.store import outbox, subscriptions
from data.store.connection import Database, transaction
from data.store.outbox import Entry
from data.store.subscriptions import Subscription

BATCH = 20


def _compare(db: Database, subscription: Subscription, truth: Truth, queued: dict[str, Entry]) -> int:
    told, added = read_marks(subscription.told), 0
    for topic in queued.keys() - truth.marks.keys():
        # No longer to be said, or not at this hour: as if it had never been queued.
        entry = queued[topic]
        outbox.remove(db, [entry.id])
        told[topic] = Mark(UNSURE) if entry.doubts else read_mark(entry.detail)
    for topic, mark in truth.marks.items():
        known = told.get(topic, Mark())
        if known.value == mark.value:
            continue
        told[topic], unsure = mark, False
        if earlier := queued.get(topic):
            outbox.remove(db, [earlier.id])
            # An alert that may have arrived must be put right; one that did not can be dropped.
            unsure = earlier.doubts > 0
            known = known if unsure else read_mark(earlier.detail)
        if known.value != mark.value:
            outbox.add(db, subscription.chat, subscription.id, topic, encode(known), unsure)
            added += 1
    if (encoded := encode(told)) != subscription.told:
        subscriptions.set_told(db, subscription.id, encoded)
        if truth.expires and truth.dated:
            subscriptions.set_expiry(db, subscription.id, truth.expires)
    return added


def compare_chat(survey: Survey, chat: str) -> int:
    """Call in a transaction, after `survey.catch_up`. Says how many alerts it queued."""
    db = survey.app.db
    entries = outbox.of_chat(db, chat)
    return sum(
        _compare(db, one, survey.truth(one), {e.topic: e for e in entries if e.subscription == one.id})
        for one in subscriptions.of_chat(db, chat)
    )


def compare_everyone(survey: Survey) -> Iterator[int]:
    """Yields between batches, with the number queued. It locks the database only where there is news."""
    db, last = survey.app.db, 0
    while batch := subscriptions.after(db, last, BATCH):
        last, queued = batch[-1].id, 0
        survey.catch_up()
        if chats := dict.fromkeys(one.chat for one in batch if survey.differs(one)):
            with transaction(db):
                survey.catch_up()
                queued = sum(compare_chat(survey, chat) for chat in chats)
        yield queued
