"""One home's settings, database, packs and places, each opened when first needed."""

import os
from datetime import date
from functools import cached_property
from pathlib import Path

from bot.home.clock import Clock
from bot.home.packs import Packs
from bot.home.places import Places
from bot.home.settings import Settings, load_settings
from bot.home.status_cache import StatusCache
from data.places import Gazetteer
from data.store.connection import Database, StoreError, open_database


def default_home() -> Path:
    if chosen := os.environ.get("PRATIQUE_HOME"):
        return Path(chosen).expanduser().absolute()
    import platformdirs

    return platformdirs.user_data_path("pratique", appauthor=False)


class App:
    """Belongs to one thread."""

    def __init__(self, home: Path, replay: date | None = None) -> None:
        self.home = home
        self.database_path = home / "pratique.db"
        self.settings_path = home / "pratique.toml"
        self.packs = Packs(home / "packs")
        self.damaged = False
        """Some work has met a damaged part of the database, which the health check's own reads may miss."""
        self.alerts_held = ""
        """Why alerts are not being queued, or not for everyone, for the health check."""
        self._replay = replay

    def make_home(self) -> None:
        try:
            self.home.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise StoreError(
                f"{self.home} cannot be made ({error.strerror}). Set PRATIQUE_HOME to a writable folder."
            ) from None

    @cached_property
    def settings(self) -> Settings:
        return load_settings(self.settings_path)

    @cached_property
    def clock(self) -> Clock:
        return Clock(self._replay, self.settings.timezone)

    @cached_property
    def db(self) -> Database:
        self.make_home()
        return open_database(self.database_path)

    @cached_property
    def places(self) -> Places:
        return Places(Gazetteer(self.home / "cache"), self.packs)

    @cached_property
    def statuses(self) -> StatusCache:
        return StatusCache(self.db, self.places, self.clock)

    def close(self) -> None:
        if "db" in vars(self):
            self.db.close()
