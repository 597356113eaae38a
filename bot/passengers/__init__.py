"""Passenger lists: the same rows back, each with its outcome. Nothing is stored."""
