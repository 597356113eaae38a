"""A backup knows neither who has been erased since, nor what its subscribers have been told."""

from pathlib import Path

from msgspec.structs import replace

from bot.alerts.topics import NOTHING, UNSURE, Topic, encode, read_marks
from data.store import backups, counters, erased, personal, subscriptions
from data.store.connection import Database, scrub, transaction

BATCH = 1000


def _doubt_what_was_told(db: Database) -> None:
    last = 0
    while batch := subscriptions.after(db, last, BATCH):
        last = batch[-1].id
        for one in batch:
            told = read_marks(one.told)
            for topic, mark in told.items():
                if Topic.read(topic).kind in ("status", "plan") and mark.value != NOTHING:
                    told[topic] = replace(mark, value=UNSURE)
            subscriptions.set_told(db, one.id, encode(told))


def settle_backup(db: Database, home: Path) -> int:
    """Erases again, and has everyone told how things stand. Says how many chats it erased."""
    with transaction(db):
        asked = erased.since(home, backups.taken_at(db) or 0)
        gone = [chat for chat in personal.everyone(db) if erased.digest(chat) in asked]
        for chat in gone:
            personal.erase(db, chat)
        backups.doubt_deliveries(db)
        _doubt_what_was_told(db)
        counters.drop(db, backups.TAKEN_AT)
        scrub(db)
    return len(gone)
