"""For the author of a pack: checking it, and trying a change against the past."""
