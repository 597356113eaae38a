"""Refusing at the start the settings with which e-mail could not work, or would not be private."""

import re
from email.headerregistry import Address
from email.utils import parseaddr
from urllib.parse import urlsplit

from bot.home.settings import Settings
from bot.messengers.email.addresses import LOCAL_PART, read_address
from bot.messengers.email.links import PREFIX
from bot.runtime.hosts import is_loopback
from bot.runtime.restarts import SetupError


def checked_sender(settings: Settings, password: str) -> Address:
    email, public = settings.email, urlsplit(settings.web.public_url)
    name, typed = parseaddr(email.sender)
    address = read_address(typed)
    if address is None or not name.isprintable():
        raise SetupError('email.sender: give an address, such as "Pratique <alerts@example.org>".')
    if not (public.scheme == "https" and public.hostname) and not is_loopback(public.hostname or ""):
        raise SetupError('E-mail needs web.public_url, starting with "https://", for the links in each mail.')
    if not settings.web.public_url.isascii():
        raise SetupError(
            'web.public_url: a mail\'s headers need the form of its name that starts with "xn--".'
        )
    for operator in (one.removeprefix(PREFIX) for one in settings.operators if one.startswith(PREFIX)):
        if not re.fullmatch(rf"{LOCAL_PART.pattern}@[\w.-]+", operator, re.ASCII):
            raise SetupError('operators: give an address in full, such as "email:ops@example.org".')
    if not email.host.isprintable() or set(email.host) & set("/@ ") or email.host.count(":") == 1:
        raise SetupError(
            'email.host: give only a name, such as "smtp.example.org". The port has its own setting.'
        )
    if email.security == "none" and not is_loopback(email.host):
        raise SetupError(
            'email.security: "none" is only for a relay on this machine. Use "starttls" or "tls".'
        )
    if bool(email.user) != bool(password):
        raise SetupError("The relay's login needs both email.user and the variable SMTP_PASSWORD.")
    return Address(name, addr_spec=address)
