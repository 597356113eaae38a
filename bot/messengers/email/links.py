"""The paths in a mail. Each holds a random token, and nothing about its owner."""

import hashlib
import hmac

from data.store import mailboxes
from data.store.connection import Database
from data.store.mailboxes import Mailbox

PREFIX = "email:"
CONFIRM = "/email/confirm/{token}"
OWN_PAGE = "/email/alerts/{token}"
UNSUBSCRIBE = "/email/unsubscribe/{token}"


def unsubscribe_token(mailbox: Mailbox) -> str:
    """Mail providers are given this one, so it does not open the page that shows a trip."""
    proof = hmac.digest(mailbox.token.encode(), b"unsubscribe", hashlib.sha256)[:16]
    return f"{mailbox.chat.removeprefix(PREFIX)}-{proof.hex()}"


def unsubscribing(db: Database, token: str) -> Mailbox | None:
    mailbox = mailboxes.find(db, "chat", PREFIX + token.partition("-")[0]) if token.isascii() else None
    return mailbox if mailbox and hmac.compare_digest(unsubscribe_token(mailbox), token) else None
