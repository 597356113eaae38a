"""Counts in, scores out."""
