"""What every part of a pack is built from."""

from typing import Annotated

import msgspec
from msgspec import Meta

Days = Annotated[int, Meta(ge=0, le=3650)]
PositiveDays = Annotated[int, Meta(ge=1, le=3650)]
Text = Annotated[str, Meta(min_length=1)]


class Part(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """A misspelt key is an error: ignored, it could loosen a rule."""
