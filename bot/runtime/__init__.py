"""Tools for a process that runs for months. They know nothing of a home."""
