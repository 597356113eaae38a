"""What must hold for any pack, against going through every answer."""

import os
import re
from datetime import datetime, time, timedelta
from itertools import product
from random import Random

import pytest

from flows import audit
from flows.planner import make_plan
from flows.ruling import ruling_on
from flows.tree import Fork, decision_tree
from flows.trip import Trip
from tests.flows.random_packs import (
    ANSWERS,
    ARRIVE,
    NOON,
    OUTCOMES,
    RESULTS_ON,
    STATUSES,
    VALUES,
    RandomPack,
    completions,
    noons,
)
from tests.flows.support import area_status

PACKS = range(2000 if os.environ.get("PRATIQUE_LONG_TESTS") else 60)
TRAVELERS = 15


@pytest.fixture(scope="module")
def packs():
    return [RandomPack(Random(seed)) for seed in PACKS]


def planned(random, origin, given, unsure=()):
    answers = {"test_kind": None} | {k: v for k, v in given.items() if "." not in k}
    for option in {"tested", "depart"} & given.keys():
        answers |= {option: given[option].date(), f"{option}_time": given[option].time()}
    trip = Trip(arrive=ARRIVE, arrive_time=NOON, **answers)
    for option, answer in given.items():
        if option.startswith("fact."):
            trip = trip.with_fact(option.removeprefix("fact."), str(answer))
    for option in unsure:
        trip = trip.with_unsure(option)
    return make_plan(random.pack, trip, [area_status(origin)], ARRIVE - timedelta(30), zones=("UTC",))


def travelers(packs, most_unanswered):
    """Each with some answers held back."""
    for seed, random in enumerate(packs):
        chance = Random(seed)
        for _ in range(TRAVELERS):
            given = {option: chance.choice(answers) for option, answers in ANSWERS.items()}
            given["depart"] = max(given["depart"], given["tested"])
            held = chance.sample(sorted(given), chance.randint(0, most_unanswered))
            given["result_on"] = chance.choice(RESULTS_ON)
            yield random, chance.choice(STATUSES), {k: v for k, v in given.items() if k not in held}, held


def summary(plan):
    return OUTCOMES.index(plan.outcome), [step.date for step in plan.steps if "result" not in step.kind]


def test_a_plan_is_given_only_if_every_answer_still_open_gives_it(packs):
    decided = 0
    for random, origin, given, held in travelers(packs, 4):
        plan = planned(random, origin, given)
        assert set(plan.missing) <= set(held)
        if not plan.missing:
            decided += 1
            possible = [random.plan(origin, full) for full in completions(given, held)]
            assert all(one == summary(plan) for one in possible), random.about(origin, given)
    assert decided > len(packs)


def test_not_knowing_gives_the_heaviest_plan_still_open_and_says_so(packs):
    for random, origin, given, held in travelers(packs, 3):
        plan = planned(random, origin, given, unsure=held)
        possible = [random.plan(origin, full) for full in completions(given, held)]
        assert summary(plan) >= max(possible), random.about(origin, given)
        # A swab of no known date cannot be placed before a known departure, so only then may it be heavier.
        if "tested" not in held:
            assert summary(plan)[0] == max(possible)[0], random.about(origin, given)
        if min(possible)[0] < summary(plan)[0]:
            assert any(reason.startswith("Not known") for reason in plan.reasons), random.about(given)


def test_no_question_is_asked_that_cannot_change_the_plan(packs):
    asked = set()
    for random, origin, given, held in travelers(packs, 3):
        unsure = [option for option in held[2:] if option.startswith("fact.") and option != "fact.shot"]
        # Whether a test matters can rest on dates that no traveler without one has given.
        if {"test", "tested"} & {*held}:
            held = list(dict.fromkeys((*held, "tested", "depart")))
            given = {option: answer for option, answer in given.items() if option not in held}
        for option in planned(random, origin, given, unsure).missing:
            asked.add(option)
            others = [one for one in held if one != option and one not in unsure]

            def plans(rest, option=option, random=random, origin=origin, unsure=unsure):
                for answered in completions(rest, [option]):
                    fulls = list(completions(answered, unsure))
                    meanwhile = {random.meanwhile(origin, full) for full in fulls}
                    yield str((max(random.plan(origin, full) for full in fulls), sorted(meanwhile)))

            changes = (len(set(plans(rest))) > 1 for rest in completions(given, others))
            assert any(changes), random.about(origin, given, unsure, option)
    assert asked == set(ANSWERS)


def followed(given, text):
    """The answers of a traveler who does as a suggestion says."""

    def day(words):
        return datetime.strptime(f"{words} 2024", "%a %d %b %Y").date()

    changes = {}
    if found := re.search(r"come by (\w+)", text):
        changes["by"] = found[1]
    if "stay under 3 nights" in text:
        changes["nights"] = 2
    if "set fact.pass to yes" in text:
        changes["fact.pass"] = "yes"
    if found := re.search(r"set fact.shot to (\w+ \d+ \w+)", text):
        changes["fact.shot"] = day(found[1])
    if found := re.search(r"negative (?:\w+ or )?(\w+) taken (?:on or after|.*?\(from) (\w+ \d+ \w+)", text):
        swab = datetime.combine(day(found[2]), time.min)
        changes |= {"test": "negative", "test_kind": found[1], "tested": swab, "result_on": None}
    assert changes, text
    return given | changes


def test_following_a_suggestion_gives_the_outcome_that_it_promised(packs):
    promises = 0
    for random, origin, given, held in travelers(packs, 3):
        if "depart" in held:
            continue
        plan = planned(random, origin, given)
        for better in plan.better:
            promises += 1
            after = followed(given, better.text)
            after |= {"depart": noons(0)[0]} if random.before == "arrival" else {}
            unknown = [option for option in held if option not in after]
            outcomes = {random.outcome(origin, full) for full in completions(after, unknown)}
            assert max(outcomes, key=OUTCOMES.index) == better.outcome, random.about(given, better)
            assert OUTCOMES.index(better.outcome) < OUTCOMES.index(plan.outcome)
    assert promises > len(packs)


def everyone(random):
    named = {name for when, _ in random.rows for name in when}
    named |= {"test", "test_kind"} if named & {"test", "test_kind"} else set()
    values = VALUES | {"by": ANSWERS["by"][: 4 + random.names_sea]}
    for chosen in product(*(values[name] if name in named else values[name][:1] for name in values)):
        facts = dict(zip(values, chosen, strict=True))
        yield facts | ({"test_kind": None} if facts["test"] == "none" else {})


def test_the_dead_rows_are_those_that_nobody_reaches(packs):
    for random in packs:
        dead = set(range(len(random.rows))) - {random.row(facts) for facts in everyone(random)}
        found = re.findall(
            r"decision\[(\d+)\]: this row is unreachable", " ".join(audit.mistakes(random.pack))
        )
        assert {int(number) - 1 for number in found} == dead


def test_the_flowchart_and_the_desk_answer_as_the_rows_do(packs):
    trees = 0
    for random in packs:
        pack, rule = random.pack, random.pack.rule[0]
        tree = decision_tree(pack, rule)
        trees += tree is not None
        for facts in everyone(random):
            expected, node = random.rows[random.row(facts)][1], tree
            ruling = ruling_on(pack, rule, {name: value for name, value in facts.items() if value})
            assert (ruling.outcome, ruling.open) == (expected, ())
            while isinstance(node, Fork):
                (node,) = (child for values, child in node.branches if facts[node.fact] in values)
            assert node is None or node.outcome == expected
    assert len(packs) / 2 < trees
