"""A rule of 16 facts, against Guam's of three."""

import random
from collections.abc import Iterator

from benchmarks.harness import COMMAND, GUAM_TRIP, REPLAYED, Bench, Result, medians, run

# 2 ** 9 × 3 ** 7 is 1,119,744 combinations.
FACTS = {f"f{number}": "abc"[: 2 if number < 9 else 3] for number in range(16)}
OUTCOMES = ("free", "test", "home", "hotel")
ROWS = 24


def many_facts_pack() -> str:
    """Seeded rows, of three or four facts each."""
    chance, names = random.Random(1), list(FACTS)
    lines = ['name = "Many"', 'timezone = "UTC"', 'authority = "the port"', "tests = false"]
    for name, values in FACTS.items():
        labels = ", ".join(f'{value} = "Answer {value}"' for value in values)
        lines += [f"[fact.{name}]", f'label = "Fact {name}"', f'question = "And {name}?"']
        lines += [f"values = {{ {labels} }}", f'better.a = "make {name} a"']
    for outcome in OUTCOMES:
        lines += [f"[outcome.{outcome}]", f'headline = "{outcome}"']
    lines += ["[[rule]]", "from = 2020-07-01", "history = { days = 0 }", "decision = ["]
    for row in range(ROWS):
        named = dict.fromkeys((names[row % len(names)], *chance.sample(names, 3)))
        when = ", ".join(f'{name} = "{chance.choice(FACTS[name])}"' for name in named)
        lines.append(f'{{ when = {{ {when} }}, outcome = "{OUTCOMES[3 * row // ROWS]}" }},')
    return "\n".join([*lines, '{ outcome = "hotel" }]', ""])


def sixteen_facts(bench: Bench) -> Iterator[Result]:
    plain, home = bench.home(), bench.home()
    (home / "packs").mkdir(exist_ok=True)
    (home / "packs" / "many.toml").write_text(many_facts_pack())
    answers = [f"--fact={name}={values[-1]}" for name, values in FACTS.items()]
    trip = ["--to", "many", "--arrive", "2020-07-28", *answers, "--today", REPLAYED]
    check, check_guam, audit, audit_guam = medians(
        11,
        lambda: run([*COMMAND, "check", *trip], home).seconds,
        lambda: run([*COMMAND, "check", *GUAM_TRIP], plain).seconds,
        lambda: run([*COMMAND, "packs", "check", "many"], home).seconds,
        lambda: run([*COMMAND, "packs", "check", "guam"], plain).seconds,
    )
    yield Result("Cold `check`, 16 facts against Guam", check, check_guam, "s", 1.5)
    yield Result("`packs check`, 16 facts against Guam", audit, audit_guam, "s", 5)
