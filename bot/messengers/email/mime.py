"""A mail as the bytes that any relay carries unchanged."""

from email.header import Header
from email.headerregistry import Address
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import formatdate
from typing import NamedTuple

from bot.chat.messages import Attachment

# Refolding would turn a long List-Unsubscribe into encoded words, which no provider reads.
POLICY = SMTP.clone(cte_type="7bit", refold_source="none")
LONGEST_SUBJECT = 200


class Mail(NamedTuple):
    to: str
    subject: str
    text: str
    language: str = "en"
    files: tuple[Attachment, ...] = ()
    unsubscribe: str = ""
    """An address that takes RFC 8058's POST."""


def _subject(text: str) -> str:
    line = " ".join(text.split())[:LONGEST_SUBJECT]
    # The newer API loses spaces where it folds encoded words.
    charset = "us-ascii" if line.isascii() and line.isprintable() and "=?" not in line else "utf-8"
    return Header(line, charset, header_name="Subject").encode(linesep=POLICY.linesep)


def as_bytes(mail: Mail, sender: Address, key: str) -> bytes:
    """A mail sent again with the same `key` has the same Message-ID, by which many inboxes drop a repeat."""
    message = EmailMessage(POLICY)
    message["From"], message["To"], message["Date"] = sender, mail.to, formatdate(usegmt=True)
    message.set_raw("Subject", _subject(mail.subject))
    message.set_raw("Message-ID", f"<{key}@{sender.domain}>")
    message["Auto-Submitted"] = "auto-generated"
    if mail.unsubscribe:
        message.set_raw("List-Unsubscribe", f"<{mail.unsubscribe}>")
        message["List-Unsubscribe-Post"] = "List-Unsubscribe=One-Click"
    message.set_content(mail.text.encode(errors="replace").decode())
    message["Content-Language"] = mail.language
    for file in mail.files:
        kind, _, subkind = file.media_type.partition("/")
        message.add_attachment(file.content, kind, subkind, filename=file.name, params={"charset": "utf-8"})
    return message.as_bytes()
