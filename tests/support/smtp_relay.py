"""A real SMTP server on loopback, which demands TLS and a login and can be told to refuse.

with SmtpRelay() as relay:
    (home / "pratique.toml").write_text(relay.settings())    # and relay.environment, for the product
    relay.refuse("RCPT", "450 4.2.1 Try later", times=2)
    mail = relay.wait_for("ana@example.org")
"""

import asyncio
import email
import email.policy
import logging
import re
import ssl
from contextlib import ExitStack
from dataclasses import dataclass

import trustme
from aiosmtpd.smtp import SMTP, AuthResult

from tests.support.serving import eventually
from tests.support.threaded import loop_on_a_thread

HANG_UP = "hang up"
"""In place of an answer. After DATA, the mail is kept although its sender is never told."""
PUBLIC_URL = "https://pratique.example"
LONGEST_LINE = 998

logging.getLogger("mail.log").setLevel(logging.CRITICAL)


class Mail:
    def __init__(self, envelope):
        [self.to], self.sender, self.raw = envelope.rcpt_tos, envelope.mail_from, envelope.original_content
        self.message = email.message_from_bytes(self.raw, policy=email.policy.default)
        self.subject = str(self.message["Subject"])
        self.text = self.message.get_body(("plain",)).get_content().replace("\r\n", "\n")
        self.links = re.findall(r"https?://\S+", self.text)
        self.files = {part.get_filename(): part.get_content() for part in self.message.iter_attachments()}

    def path(self, containing):
        """Of the first link that holds those letters, without its host."""
        return re.sub(r"^https?://[^/]+", "", next(link for link in self.links if containing in link))

    def faults(self):
        if not self.raw.isascii():
            yield "8-bit content"
        if max(map(len, self.raw.split(b"\r\n"))) > LONGEST_LINE:
            yield "a line is too long"
        for name in ("From", "To", "Date", "Subject", "Message-ID"):
            if len(self.message.get_all(name, ())) != 1 or self.message[name].defects:
                yield f"{name} is missing, repeated or malformed"
        yield from (repr(defect) for part in self.message.walk() for defect in part.defects)


@dataclass
class Refusal:
    command: str
    answer: str
    to: str | None
    times: float


class SmtpRelay:
    user, password = "pratique", "correct horse"

    def __init__(self, security="starttls", certified="127.0.0.1"):
        self.security, self.mails, self.faults, self.refusals, self.logins = security, [], [], [], 0
        self._authority = trustme.CA()
        self._tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        self._authority.issue_cert(certified).configure_cert(self._tls)

    def __enter__(self):
        self._stack = ExitStack()
        self.authority_file = self._stack.enter_context(self._authority.cert_pem.tempfile())
        self._run = self._stack.enter_context(loop_on_a_thread())
        self._server = self._run(self._listen())
        self.port = self._server.sockets[0].getsockname()[1]
        return self

    def __exit__(self, error, *_):
        self._server.get_loop().call_soon_threadsafe(self._server.close)
        self._stack.close()
        assert error or self.faults == []

    async def _listen(self):
        starttls = self.security == "starttls"

        def session():
            return SMTP(
                self,
                hostname="relay.example",
                tls_context=self._tls if starttls else None,
                require_starttls=starttls,
                authenticator=self._log_in,
                auth_required=starttls,
                auth_require_tls=starttls,
            )

        tls = self._tls if self.security == "tls" else None
        return await asyncio.get_running_loop().create_server(session, "127.0.0.1", 0, ssl=tls)

    @property
    def environment(self):
        return {"SMTP_PASSWORD": self.password, "SSL_CERT_FILE": self.authority_file}

    def settings(self, public_url=PUBLIC_URL, **changes):
        """The tables [web] and [email] of pratique.toml."""
        values = {"host": "127.0.0.1", "port": self.port, "security": self.security, "user": self.user}
        values |= {"sender": "Pratique <alerts@pratique.example>", **changes}
        lines = (f"{name} = {value!r}" for name, value in values.items())
        return "\n".join(("[web]", f"public_url = {public_url!r}", "[email]", *lines, ""))

    def refuse(self, command, answer, *, to=None, times=float("inf")):
        """`command` is MAIL, RCPT or DATA."""
        self.refusals.append(Refusal(command, answer, to, times))

    def to(self, address):
        return [mail for mail in self.mails if mail.to == address]

    def wait_for(self, address, number=1):
        """That address's mail of that number."""
        eventually(lambda: len(self.to(address)) >= number, explain=lambda: f"{address} got no mail {number}")
        return self.to(address)[number - 1]

    def _log_in(self, server, session, envelope, mechanism, given):
        self.logins += 1
        right = (given.login.decode(), given.password.decode()) == (self.user, self.password)
        return AuthResult(success=right, handled=False)

    def _refusal(self, server, command, to=None):
        for one in self.refusals:
            if one.command == command and one.to in (None, to) and one.times > 0:
                one.times -= 1
                if one.answer == HANG_UP:
                    server.transport.abort()
                return one.answer
        return None

    async def handle_MAIL(self, server, session, envelope, address, options):  # noqa: N802
        if self.security != "none" and not session.authenticated:
            return "530 5.7.0 Authentication required"
        if not (refusal := self._refusal(server, "MAIL")):
            envelope.mail_from = address
        return refusal or "250 OK"

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        if not (refusal := self._refusal(server, "RCPT", address)):
            envelope.rcpt_tos.append(address)
        return refusal or "250 OK"

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        mail = Mail(envelope)
        self.faults += mail.faults()
        refusal = self._refusal(server, "DATA", mail.to)
        if refusal in (None, HANG_UP):
            self.mails.append(mail)
        return refusal or "250 OK"
