"""One home, opened: its settings, clock, packs, places, database and statuses."""
