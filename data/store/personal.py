"""Everything that is stored about a chat, to be erased or renamed as one."""

from data.store.connection import Database

TABLES = (
    "chats",
    "subscriptions",
    "recipients",
    "outbox",
    "replies",
    "mailboxes",
    "mail_requests",
    "linked_files",
)


def erase(db: Database, chat: str) -> bool:
    """Whether there was anything."""
    return sum(db.execute(f"DELETE FROM {table} WHERE chat = ?", (chat,)).rowcount for table in TABLES) > 0


def rename(db: Database, old: str, new: str) -> None:
    """Where both names have the same thing, the new one's is kept."""
    if old == new:
        return
    for table in TABLES:
        db.execute(f"UPDATE OR IGNORE {table} SET chat = ? WHERE chat = ?", (new, old))
    db.execute(
        "DELETE FROM outbox WHERE chat = ? AND subscription IN (SELECT id FROM subscriptions WHERE chat = ?)",
        (new, old),
    )
    erase(db, old)


def everyone(db: Database) -> set[str]:
    return {chat for table in TABLES for (chat,) in db.execute(f"SELECT chat FROM {table}")}
