"""A log that holds no token and nothing that a traveler wrote."""

import logging
import sqlite3
import traceback
from typing import Any


class DiscreetFormatter(logging.Formatter):
    """Shows where an exception arose but not its words, which may quote what a traveler wrote."""

    def __init__(self, *secrets: str) -> None:
        super().__init__("%(asctime)s %(levelname)s %(message)s", "%Y-%m-%d %H:%M:%S")
        self._secrets = sorted(filter(None, secrets), key=len, reverse=True)

    def formatException(self, ei: Any) -> str:  # noqa: N802
        error, frames = ei[1], "".join(traceback.format_tb(ei[2]))
        words = f": {error}" if isinstance(error, sqlite3.OperationalError) else ""
        return f"{frames}{type(error).__name__}{words}"

    def format(self, record: logging.LogRecord) -> str:
        record.exc_text = None
        if record.name == "asyncio" and record.exc_info:
            # Its own message shows the exception's words, and a callback's arguments.
            record.msg, record.args = "A background task failed.", None
        line = super().format(record)
        for secret in self._secrets:
            line = line.replace(secret, "[token]")
        return line


def start_logging(*secrets: str) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(DiscreetFormatter(*secrets))
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.getLogger("bot").setLevel(logging.INFO)
    logging.getLogger("apscheduler").setLevel(logging.ERROR)
    # It logs whole messages, and whole answers that it cannot parse.
    logging.getLogger("telegram").setLevel(logging.CRITICAL + 1)
