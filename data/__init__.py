"""The outside world: feeds, places, the store and the embedded archive."""
