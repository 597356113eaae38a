"""A whole plan, against a rules engine that evaluates only the same decision table."""

import json
import random
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import pairwise
from typing import Any

import zen

from benchmarks.harness import REPLAYED, Bench, Result, medians, timed
from bot.home.app import App
from flows.pack import Rule
from flows.planner import make_plan
from flows.trip import Trip

TODAY = date.fromisoformat(REPLAYED)
FACTS = ("origin", "stay", "test")
ROUNDS, TRIPS = 9, 1000


def zen_table(rule: Rule) -> Any:
    def cell(wanted: str | tuple[str, ...]) -> str:
        return ", ".join(map(json.dumps, (wanted,) if isinstance(wanted, str) else wanted))

    rows = [
        {"_id": str(number), "outcome": cell(row.outcome)}
        | {fact: cell(row.when.get(fact, ())) for fact in FACTS}
        for number, row in enumerate(rule.decision)
    ]
    *inputs, output = ({"id": name, "name": name, "field": name} for name in (*FACTS, "outcome"))
    table = {"hitPolicy": "first", "inputs": inputs, "outputs": [output], "rules": rows}
    kinds = ("inputNode", "decisionTableNode", "outputNode")
    nodes: list[dict[str, Any]] = [{"id": kind, "name": kind, "type": kind} for kind in kinds]
    nodes[1]["content"] = table
    edges = [{"id": source, "sourceId": source, "targetId": target} for source, target in pairwise(kinds)]
    # Compiled once, which is its quickest form.
    content = zen.ZenDecisionContent(json.dumps({"nodes": nodes, "edges": edges}))
    return zen.ZenEngine().create_decision(content)


def varied_trip(chance: random.Random) -> Trip:
    arrive, nights = TODAY + timedelta(chance.randint(1, 13)), chance.randint(1, 30)
    if chance.random() < 0.5:
        return Trip(arrive=arrive, nights=nights, test="none")
    return Trip(
        arrive=arrive, nights=nights, test="negative", tested=arrive - timedelta(chance.randint(1, 8))
    )


def whole_plan(bench: Bench) -> Iterator[Result]:
    app, chance = App(bench.home(), TODAY), random.Random(1)
    pack = app.packs.get("guam")
    decision, origins = zen_table(pack.nearest_rule(TODAY)), app.statuses.all(pack, TODAY)
    trips = [(varied_trip(chance), (chance.choice(origins),)) for _ in range(ROUNDS * TRIPS)]
    facts = [
        {
            "origin": origin.status,
            "stay": "short" if (trip.nights or 0) < 5 else "long",
            "test": "valid"
            if trip.tested and trip.arrive and (trip.arrive - trip.tested).days <= 5
            else "none",
        }
        for trip, (origin,) in trips[:TRIPS]
    ]
    fresh = (trips[start : start + TRIPS] for start in range(0, len(trips), TRIPS))
    ours, baseline = medians(
        ROUNDS,
        lambda: timed(lambda: [make_plan(pack, trip, origin, TODAY) for trip, origin in next(fresh)]),
        lambda: timed(lambda: [decision.evaluate(one) for one in facts]),
    )
    for (trip, origin), one in zip(trips, facts, strict=False):
        if make_plan(pack, trip, origin, TODAY).outcome != decision.evaluate(one)["result"]["outcome"]:
            raise RuntimeError(f"the two tables differ on {one}")
    yield Result(
        "A whole Guam plan, against zen-engine", 1e6 * ours / TRIPS, 1e6 * baseline / TRIPS, "µs", 0.25
    )
