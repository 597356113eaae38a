"""A pack's map, and the page of each area on it."""
