"""Typed text changes the answers only when all of it is understood, or after a yes."""

import csv
from datetime import date
from itertools import count
from pathlib import Path

from tests.support.held import conversation
from tests.support.traveler import Traveler

LABELLED = Path(__file__).with_name("labelled")
with (LABELLED / "typed.tsv").open(encoding="utf-8") as file:
    CASES = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
CHATS = count()


def shown(traveler):
    return "\n".join(reply.text for reply in traveler.replies)


def test_lines_that_once_misled_the_reader(app):
    """Model-labelled. What must not show is judged before any proposal is confirmed, and what must, after."""
    wrong = []
    for case in CASES:
        app.clock.replay = date.fromisoformat(case["today"])
        traveler = Traveler(app, f"telegram:{next(CHATS)}", case["language"])
        traveler.says(*(line.strip() for line in case["lines"].split("||")))
        before, proposal = shown(traveler), conversation(traveler).proposal
        held = Traveler(app, traveler.chat, case["language"])
        held.says(*(["yes"] if proposal and case["must_contain"] else []), "/plan")
        if case["must_not_contain"] and case["must_not_contain"] in before + (
            "" if case["must_contain"] else shown(held)
        ):
            wrong.append((case["lines"], before))
        if case["must_contain"] not in shown(held):
            wrong.append((case["lines"], shown(held)))
    assert not wrong, "\n\n".join(map("\n".join, wrong))
