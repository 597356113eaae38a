"""The one source of today's date."""

from datetime import date, datetime
from zoneinfo import ZoneInfo


class Clock:
    def __init__(self, replay: date | None = None, timezone: str = "") -> None:
        self.replay = replay
        """The date being replayed, if any. Setting it moves the replay."""
        self._zone = ZoneInfo(timezone) if timezone else None

    def now(self, zone: str = "") -> datetime:
        """In `zone`, or else the server's. In a replay, the real time of day on the replayed date."""
        where = ZoneInfo(zone) if zone else self._zone
        real = datetime.now(where).astimezone(where)
        return datetime.combine(self.replay, real.timetz()) if self.replay else real

    def today(self, zone: str = "") -> date:
        """Each "today" belongs to a place: the origin's for a swab, the destination's for an arrival."""
        return self.replay or datetime.now(ZoneInfo(zone) if zone else self._zone).date()
