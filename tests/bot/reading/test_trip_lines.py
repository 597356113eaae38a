"""Scores the line reader on model-labelled trip lines. `pytest -s` prints the figures and each miss.

A line's labels name all that it says. `from`, `via`, `to` and `any` (no direction) hold areas, or `?` for a
place that has to be asked about. `a/b` is a date that has to be asked about, or two acceptable test states.
"""

from pathlib import Path

import pytest

from data.places import lineage

SHORT_FOR = {"GU": "US-GU", "VT": "US-VT"}
DATES = {
    "arrive": "arrive",
    "leave": "leave",
    "tested": "tested",
    "result": "result_on",
    "loose": "loose_dates",
}


def labelled(name):
    for row in (Path(__file__).with_name("labelled") / name).read_text(encoding="utf-8").splitlines()[1:]:
        text, labels = row.split(" | ")
        yield text, dict(label.partition("=")[::2] for label in labels.split())


def fits(mention, area):
    """A match must be the right place; a question must offer it, unless nothing was found to offer."""
    match, candidates = mention.lookup.match, mention.lookup.candidates
    if match or area == "?":
        return area in lineage(match.area) if match else True
    return not candidates or any(area in lineage(place.area) for place in candidates)


def places_fit(mentions, areas):
    return all(any(fits(m, area) for m in mentions) for area in areas) and all(
        any(fits(m, area) for area in areas) for m in mentions
    )


def dates_fit(moments, label):
    """Asking about a date is right if the true one is offered; settling one that is uncertain is not."""
    read = {f"{m.day:%m-%d}" + (f"T{m.clock:%H:%M}" if m.clock else "") for m in moments}
    if not label or not moments:
        return not label and not moments
    wanted = label.split("/")
    return moments[0].day.year == 2020 and wanted[0] in read and len(read) >= len(wanted)


def mistakes(reading, labels):
    def areas(key):
        names = SHORT_FOR | ({"CA": "US-CA"} if key == "to" else {})
        return [names.get(area, area) for area in labels.get(key, "").split(",") if area]

    checks = {
        "to": places_fit([reading.destination] if reading.destination else [], areas("to")),
        "from": places_fit(reading.origins, areas("from")),
        "via": places_fit(reading.via, areas("via")),
        "any": places_fit(reading.undirected, areas("any")),
        "nights": str(reading.nights) == labels.get("nights", "None"),
        "resident": reading.resident == ("resident" in labels),
        "adds": reading.adds == ("adds" in labels),
        "by": reading.by == labels.get("by"),
        "test": (reading.test or "-") in labels.get("test", "-").split("/"),
        "kind": reading.test_kind == labels.get("kind"),
    } | {key: dates_fit(getattr(reading, field), labels.get(key)) for key, field in DATES.items()}
    return {key for key, right in checks.items() if not right}


def could_lighten(reading, labels, wrong):
    """Whether a mistake could earn a lighter plan. An answer left empty is asked for, so it cannot."""
    placed = reading.origins + reading.undirected
    origins = [area for area in labels.get("from", "").split(",") if area]
    dangers = {
        "from": placed and not all(any(fits(m, area) for m in placed) for area in origins),
        "to": reading.destination and reading.destination.lookup.match,
        "nights": reading.nights is not None and reading.nights < int(labels.get("nights", 999)),
        "resident": not reading.resident and reading.nights is not None,
        "adds": not reading.adds,
        "by": reading.by == "car",
        "test": reading.test == "negative" or labels.get("test") == "positive",
        "kind": labels.get("kind") == "antigen",
    } | {key: len(getattr(reading, field)) == 1 for key, field in DATES.items() if key != "loose"}
    return any(dangers.get(key) for key in wrong)


@pytest.mark.parametrize(
    ("name", "size"), [("routes_and_dates.txt", 40), ("stays.txt", 40), ("test_results.txt", 40)]
)
def test_lines_are_read_rightly_and_never_toward_a_lighter_plan(read, name, size):
    lines, missed, lighter = list(labelled(name)), [], []
    for text, labels in lines:
        reading = read(text)
        if wrong := mistakes(reading, labels):
            missed.append(f"{text}: {sorted(wrong)}")
            lighter += [text] * could_lighten(reading, labels, wrong)
    print(
        f"\n{name}: {len(lines) - len(missed)} of {len(lines)} right, {len(lighter)} lighter",
        *missed,
        sep="\n",
    )
    assert len(lines) >= size
    assert lighter == []
    assert len(missed) <= 0.05 * len(lines)


def test_the_scoring_notices_a_lost_origin(read):
    reading = read("from Taipei")
    labels = {"from": "TW,PH"}
    assert mistakes(reading, labels) == {"from"}
    assert could_lighten(reading, labels, {"from"})
