"""Model-labelled names. Each must `match` its area, `ask` with it on offer, do `either`, or match `none`."""

import csv
from pathlib import Path

import pytest


def is_right(lookup, expect, area):
    if lookup.match:
        spanned = lookup.match.also_in if expect == "either" else ()
        return expect in ("match", "either") and area in (lookup.match.area, *spanned)
    return expect == "none" or (expect != "match" and area in [place.area for place in lookup.candidates])


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).parent.glob("labelled/*.tsv")), ids=lambda path: path.stem
)
def test_names_are_right_or_asked_about_and_never_silently_wrong(gazetteer, path):
    with path.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    missed = [r["text"] for r in rows if not is_right(gazetteer.find(r["text"]), r["expect"], r["area"])]

    assert [text for text in missed if gazetteer.find(text).match] == []
    assert len(missed) <= 0.05 * len(rows), missed
