"""Reads what travelers type: dates, short answers and whole trips. Deterministic and local."""
