"""Which chats asked to be erased, and when. It is kept beside the database, so that no backup rolls it back."""

import os
import time
from hashlib import blake2b
from pathlib import Path

FILE = "erased.txt"


def digest(chat: str) -> str:
    return blake2b(chat.encode(), digest_size=12, person=b"pratique-erased").hexdigest()


def note(home: Path, chat: str) -> None:
    with open(
        home / FILE, "a", encoding="ascii", opener=lambda path, flags: os.open(path, flags, 0o600)
    ) as file:
        # The line break comes first, so that a line cut short by a crash spoils no other.
        file.write(f"\n{digest(chat)} {time.time():.3f}")


def since(home: Path, moment: float) -> set[str]:
    """Digests. One whose time cannot be read counts."""
    path, found = home / FILE, set()
    for line in path.read_text("ascii", "replace").splitlines() if path.exists() else ():
        name, _, when = line.partition(" ")
        if not when.replace(".", "", 1).isdecimal() or float(when) >= moment:
            found.add(name)
    return found
