"""The one source of today's date."""

from datetime import date, datetime
from zoneinfo import ZoneInfo


class Clock:
    def __init__(self, replay: date | None = None, timezone: str = "") -> None:
        self.replay = replay
        """The date being replayed, if any. Setting it moves the replay."""
        self._zone = ZoneInfo(timezone) if timezone else None

    def now(self) -> datetime:
        """In a replay, the real time of day on the replayed date."""
        real = datetime.now(self._zone).astimezone(self._zone)
        return datetime.combine(self.replay, real.timetz()) if self.replay else real

    def today(self) -> date:
        return self.replay or datetime.now(self._zone).date()
