"""Turns what people call a place into an area id, or into a question."""

from data.places.gazetteer import Gazetteer
from data.places.place import Lookup, Place, lineage

__all__ = ["Gazetteer", "Lookup", "Place", "lineage"]
