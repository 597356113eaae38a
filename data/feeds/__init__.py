"""Readers of the publishers' feeds. `kinds` is free of pandas; `read` is not."""
