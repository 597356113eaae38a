"""The conversation, for no channel in particular."""
