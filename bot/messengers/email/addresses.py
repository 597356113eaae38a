"""Reading an address that a visitor typed, and telling which inbox it reaches."""

import hashlib
import re
import unicodedata

# Narrower than the standard: quotes, "%" and "!" could route mail on to another address.
LOCAL_PART = re.compile(r"[\w'+=&#/~$-]+(\.[\w'+=&#/~$-]+)*", re.ASCII)
DOMAIN = re.compile(r"([a-z0-9]([a-z0-9-]*[a-z0-9])?\.)+[a-z][a-z0-9-]*[a-z0-9]")
PASTED = re.compile(r"[^<>@]*<([^<>]*)>|mailto:(.*)")
LONGEST, LONGEST_LOCAL_PART = 254, 64
DIGEST_BYTES = 4


def read_address(typed: str) -> str | None:
    """One address, in ASCII. Full-width letters and a pasted `Name <address>` are accepted."""
    text = unicodedata.normalize("NFKC", typed[: 4 * LONGEST]).replace("。", ".").strip()
    if pasted := PASTED.fullmatch(text):
        text = pasted[1] or pasted[2] or ""
    local, _, domain = text.rpartition("@")
    try:
        encoded = domain.lower().encode("idna")
        # Python's older IDNA turns "ß" into "ss", which is someone else's domain.
        if not domain.isascii() and encoded.decode("idna") != domain.lower():
            return None
    except UnicodeError:
        return None
    address = f"{local}@{encoded.decode()}"
    fits = len(local) <= LONGEST_LOCAL_PART and len(address) <= LONGEST
    return address if fits and LOCAL_PART.fullmatch(local) and DOMAIN.fullmatch(encoded.decode()) else None


def inbox_digest(address: str) -> bytes:
    """The same for the usual spellings of one inbox, and too short to name its owner."""
    local, _, domain = address.lower().partition("@")
    inbox = f"{local.partition('+')[0].replace('.', '')}@{domain.replace('googlemail.', 'gmail.')}"
    return hashlib.blake2b(inbox.encode(), digest_size=DIGEST_BYTES).digest()
