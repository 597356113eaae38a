"""Imported first, to keep the garbage collector from a command's start and end, where it finds next to nothing."""

import atexit
import gc

_USUAL = gc.get_threshold()

gc.set_threshold(50_000)
atexit.register(gc.freeze)


def collect_as_usual() -> None:
    """For a process that lasts, whose garbage would otherwise pile up."""
    gc.set_threshold(*_USUAL)
