"""Handing a mail to the operator's SMTP relay, and telling whose fault a refusal is."""

import asyncio
import re
import ssl
import time
from contextlib import suppress
from typing import Literal

from aiosmtplib import SMTP, SMTPAuthenticationError, SMTPException, SMTPResponseException

from bot.home.settings import EmailSettings
from bot.messengers.outcome import SENT, Outcome
from bot.messengers.waiting import backoff

Step = Literal["sender", "recipient", "mail"]

TIMEOUT_SECONDS = 30.0
QUIT_SECONDS = 1.0
CONNECTIONS = 2
CLOSING, LOGIN_NEEDED = 421, 530
STATUS = re.compile(r"[245]\.\d{1,3}\.\d{1,3}\b")
NO_SUCH_MAILBOX = ("5.1.1", "5.1.2", "5.1.3", "5.1.6", "5.1.10", "5.2.1")
NO_SUCH_USER = re.compile(r"no such (user|mailbox|recipient)|user unknown|unknown user", re.IGNORECASE)


def _status(error: SMTPResponseException) -> str:
    found = STATUS.match(error.message)
    return found[0] if found else ""


def _codes(error: SMTPResponseException) -> str:
    """Never the relay's words, which quote the address."""
    return f"{error.code} {_status(error)}".strip()


def _refusal(step: Step, error: SMTPResponseException) -> Outcome:
    """Only a refusal that plainly says so is the address's fault, and none drops an alert."""
    words = re.sub(r"\S+@\S+", "", error.message)
    # Postfix holds its objection to the sender back until it hears a recipient.
    if step == "sender" or error.code in (CLOSING, LOGIN_NEEDED) or "sender address" in words.lower():
        return Outcome("outage", f"the relay takes no mail from this sender ({_codes(error)})")
    unknown = _status(error) in NO_SUCH_MAILBOX if _status(error) else NO_SUCH_USER.search(words)
    if unknown and error.code >= 500 and step == "recipient":
        return Outcome("gone", f"there is no such address ({_codes(error)})")
    return Outcome("later", f"the relay refused the {step} ({_codes(error)})")


def _unreachable(error: Exception) -> Outcome:
    if isinstance(error, SMTPAuthenticationError):
        return Outcome("outage", f"the relay refused the login ({_codes(error)})")
    if isinstance(error, SMTPResponseException):
        return Outcome("outage", f"the relay refused the connection ({_codes(error)})")
    if any(isinstance(one, ssl.SSLCertVerificationError) for one in (error, error.__cause__)):
        return Outcome("outage", "the relay's certificate is not trusted for email.host")
    if isinstance(error, OSError):
        return Outcome("outage", "the relay cannot be reached; check email.host, port and security")
    return Outcome("outage", "the relay does not offer STARTTLS or a login")


class Relay:
    """Connections are used again, since relays limit how often one may log in."""

    def __init__(self, settings: EmailSettings, password: str, sender: str, own_host: str) -> None:
        self._settings, self._password, self._sender, self._own_host = settings, password, sender, own_host
        self._tls = None if settings.security == "none" else ssl.create_default_context()
        self._idle: list[SMTP] = []
        self._turns = asyncio.Semaphore(CONNECTIONS)
        self._failures, self._failed, self._rest_until = 0, SENT, 0.0

    async def _open(self) -> SMTP | Outcome:
        """However many mails wait, a relay that is down is tried seldom: many would ban a run of failed logins."""
        if time.monotonic() < self._rest_until:
            return self._failed
        settings = self._settings
        client = SMTP(
            hostname=settings.host,
            port=settings.port,
            username=settings.user or None,
            password=self._password if settings.user else None,
            local_hostname=self._own_host,
            timeout=TIMEOUT_SECONDS,
            use_tls=settings.security == "tls",
            start_tls=settings.security == "starttls",
            tls_context=self._tls,
        )
        try:
            await client.connect()
        except (SMTPException, OSError) as error:
            client.close()
            self._failed, self._rest_until = _unreachable(error), time.monotonic() + backoff(self._failures)
            self._failures += 1
            return self._failed
        self._failures = 0
        return client

    async def check(self) -> Outcome:
        """Logs in, and sends nothing."""
        async with self._turns:
            client = await self._open()
            if isinstance(client, Outcome):
                return client
            self._idle.append(client)
            return SENT

    async def send(self, to: str, content: bytes) -> Outcome:
        async with self._turns:
            if self._idle:
                outcome = await self._hand_over(self._idle.pop(), to, content)
                # The relay may have tired of that connection.
                if outcome.kind != "outage" or outcome.may_have_arrived:
                    return outcome
            client = await self._open()
            return client if isinstance(client, Outcome) else await self._hand_over(client, to, content)

    async def _hand_over(self, client: SMTP, to: str, content: bytes) -> Outcome:
        step: Step = "sender"
        try:
            await client.mail(self._sender)
            step = "recipient"
            await client.rcpt(to)
            step = "mail"
            await client.data(content)
        except BaseException as error:
            client.close()
            if isinstance(error, SMTPResponseException) and error.code >= 400:
                return _refusal(step, error)
            if isinstance(error, SMTPException | OSError):
                return Outcome("outage", "the relay stopped answering", may_have_arrived=step == "mail")
            raise
        self._idle.append(client)
        return SENT

    async def hang_up(self) -> None:
        """Of the connections not in use."""
        while self._idle:
            client = self._idle.pop()
            try:
                with suppress(SMTPException, OSError):
                    await client.quit(timeout=QUIT_SECONDS)
            finally:
                client.close()
