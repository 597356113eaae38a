"""What became of a message, in terms that every messenger shares."""

from typing import Literal, NamedTuple


class Outcome(NamedTuple):
    kind: Literal["sent", "later", "outage", "gone", "rejected", "moved"]
    """`later`: this chat cannot take it now. `outage`: none can. `gone`: this chat never will. `rejected`: none will."""
    why: str = ""
    """A few words that are safe to log and to show anyone."""
    wait: float = 0
    """Seconds, where the messenger says how long."""
    may_have_arrived: bool = False
    moved_to: str = ""
    by_choice: bool = False
    """The chat is gone because its owner blocked the bot or left."""


SENT = Outcome("sent")


class Owed(NamedTuple):
    chat: str
    message: bytes
    """As the messenger rendered it."""
    made: float
    key: str
    """The same at each try."""
