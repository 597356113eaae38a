"""Work that runs without a user waiting: refresh, alerts and their schedule."""
