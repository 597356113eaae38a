"""Sets of travelers, so that a table is reasoned about without going through its combinations.

A group is one integer. Each fact has a field of it, with a bit for each value, and the group holds every
traveler whose values all have their bits set. So `one & other` is what two groups share.
"""

from collections.abc import Iterator, Sequence


class Groups:
    def __init__(self, sizes: Sequence[int]) -> None:
        self.fields: list[int] = []
        self._guards, start = 0, 0
        for size in sizes:
            self.fields.append(((1 << size) - 1) << start)
            self._guards |= 1 << (start + size)
            start += size + 1
        self.everyone = sum(self.fields)

    def anyone(self, group: int) -> bool:
        # A field with any bit set carries into the spare bit above it.
        return (group + self.everyone) & self._guards == self._guards

    def without(self, group: int, others: Sequence[int]) -> Iterator[int]:
        """What is left of a group once the others are taken out, as groups that do not overlap."""
        others = [other for other in others if self.anyone(other & group)]
        if not others:
            yield group
            return
        # Taking out the one that leaves least ends a hopeless search soonest.
        widest = min(others, key=lambda other: (group & ~other).bit_count())
        for field in self.fields:
            if group & field & ~widest:
                yield from self.without(group & ~(widest & field), others)
                group &= widest | ~field

    def some_without(self, group: int, others: Sequence[int]) -> int:
        """Some of what is left, or 0."""
        return next(self.without(group, others), 0) if self.anyone(group) else 0


def members(bits: int) -> Iterator[int]:
    while bits:
        yield bits & -bits
        bits &= bits - 1
