"""How a pack's own feed is to be read."""

from flows.part import Part


class FeedLayout(Part, frozen=True, kw_only=True):
    pass
