"""What staff need to know of a rule besides its outcomes, in its own terms."""

from datetime import date
from typing import NamedTuple

from bot.web.desk.frame import Desk
from flows.swab import earliest_swab
from flows.voice import ENGLISH
from flows.wording import checked_note, connections_note, kind_label, swab_window


class Window(NamedTuple):
    kind: str
    when: tuple[date, str]
    """The first date that counts whatever the hour, and what else there is to say."""


def swab_windows(desk: Desk, zones: tuple[str, ...]) -> list[Window]:
    pack, rule, windows = desk.pack, desk.rule, []
    for name, kind in rule.test_kinds.items():
        if rule.test and rule.test.before == "departure":
            caveat = f"That is for a departure today: it must be taken {swab_window(rule, name, ENGLISH)}."
        elif kind.limit and kind.limit.unit == "hour":
            caveat = f"An earlier one counts only if taken {swab_window(rule, name, ENGLISH)}."
        else:
            caveat = ""
        earliest = earliest_swab(pack, rule, desk.day, None, zones, name)
        windows.append(Window(kind_label(pack, rule, name, ENGLISH), (earliest, caveat)))
    return windows


def reminders(desk: Desk) -> list[str]:
    pack, rule = desk.pack, desk.rule
    said = ["A positive test always means isolation." if pack.tests else ""]
    if rule.asks_origin and not pack.rates_destination:
        said.append(
            f"Of the places stayed in during the last {rule.history.days} days, the strictest counts."
        )
        said.append(connections_note(pack, rule, ENGLISH) if rule.history.counts_connections else "")
    return [line for line in (*said, checked_note(pack, rule, ENGLISH)) if line]
