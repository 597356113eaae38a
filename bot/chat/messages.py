"""What passes between a channel and the conversation. All text is plain: each channel escapes it."""

from typing import Literal, NamedTuple

import msgspec

from bot.advice.plan_wording import Sections
from bot.charts import Chart
from flows.plan import Plan

MAX_CHOICE_BYTES = 64


class Incoming(msgspec.Struct, frozen=True, kw_only=True):
    """One of text, a tapped choice or a location; none of them for a sticker, a photo and the like."""

    text: str | None = None
    choice: str | None = None
    location: tuple[float, float] | None = None
    language: str | None = None
    """The client's own setting, such as `ja-JP`."""


class Choice(NamedTuple):
    label: str
    data: str
    """Comes back as `Incoming.choice`. It may hold a health answer, so it never goes in a URL."""


class Answer(NamedTuple):
    """One thing understood so far, and the choice that reopens it."""

    label: str
    value: str
    change: str


class Attachment(NamedTuple):
    name: str
    media_type: str
    content: bytes


class Reply(msgspec.Struct, frozen=True, kw_only=True):
    """A text channel shows `before`, the headline in bold, then `after`, with a blank line between paragraphs."""

    kind: Literal["question", "plan", "note"] = "note"
    before: tuple[str, ...] = ()
    headline: str = ""
    after: tuple[str, ...] = ()
    choices: tuple[tuple[Choice, ...], ...] = ()
    """Rows of buttons."""
    hint_first: bool = False
    """A question's `after` must be read before its buttons; otherwise it is only about typing."""
    language: str = "en"
    problem: str = ""
    """What was wrong with the last answer. It is also in `before`."""
    remarks: tuple[str, ...] = ()
    """Anything else to say of the last message, such as words not understood. Also in `before`."""
    answers: tuple[Answer, ...] = ()
    plan: Plan | None = None
    """For a channel that lays the plan out itself, in place of the text. Of a party's, what all share."""
    party: Sections = ()
    followed: bool = False
    """The plan is already followed."""
    chart: Chart | None = None
    attachment: Attachment | None = None

    @property
    def text(self) -> str:
        headed = "\n".join(filter(None, (self.headline, *self.after[:1])))
        return "\n\n".join(filter(None, (*self.before, headed, *self.after[1:])))
