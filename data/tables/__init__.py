"""The one reader of files as people save them. Only `frames` loads pandas."""

from data.tables.model import Limits, NoHeaderError, Table, TableError
from data.tables.text import decode

__all__ = ["Limits", "NoHeaderError", "Table", "TableError", "decode"]
