"""pratique check"""

import sys
from typing import Any, get_args

import click

from bot.advice.journey import Journey, arrival_today, plan_for, plan_json
from bot.advice.options import CheckOptions, read_options
from bot.chat.plan_reply import plan_reply
from bot.cli.common import NEEDS_CORRECTING, stop, warn, with_app
from bot.cli.output import json_option, print_json, print_reply
from bot.home.app import App
from flows import wording
from flows.facts import own_fact
from flows.pack import ISOLATION, Pack, Rule
from flows.plan import Plan
from flows.trip import Result, Test, Transport, TripError
from flows.voice import ENGLISH


def _choice(kind: object) -> "click.Choice[str]":
    return click.Choice(get_args(kind), case_sensitive=False)


def _facts(_: click.Context, __: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    facts = {name.strip(): value for name, _, value in (one.partition("=") for one in given)}
    if not all("=" in one for one in given):
        raise click.BadParameter("give it as NAME=VALUE, such as age=34.")
    if len(facts) < len(given):
        raise click.BadParameter("a fact is given twice. Keep one.")
    return facts


def _fact_hint(pack: Pack, name: str) -> str:
    fact = own_fact(pack, name)
    listed = "; ".join(f"{value} ({label})" for value, label in fact.values.items())
    takes = {
        "date": "A date, or none",
        "age": f"A date of birth, whole years if they settle it, or one of: {listed}",
    }
    return f"--fact {name}=VALUE: {fact.question} {takes.get(fact.kind, f'One of: {listed}')}"


def _from_hint(app: App, pack: Pack, rule: Rule, journey: Journey, plan: Plan) -> str:
    if not rule.asks_origin:
        return "--from PLACE, for the time zone of the swab"
    if plan.passed and plan.origin is None:
        return "--from PLACE, for each place stayed in since the day given as --left"
    if journey.origins:
        day = plan.arrive or arrival_today(app, pack)
        parts = [
            one for place in (*journey.origins, *journey.via) for one in app.statuses.parts(pack, place, day)
        ]
        if named := "; ".join(f"{one.name} (area:{one.area})" for one in parts):
            return f"--from with a finer place: a town, or one of {named}"
        return "--from with a finer place: a state or, where counties are rated, a town or ZIP"
    connections = ", and --via PLACE for each connection that counts" * rule.history.counts_connections
    return f"--from PLACE, for each place stayed in during the last {wording.look_back(rule, ENGLISH)}{connections}"


def _hint(app: App, option: str, pack: Pack, rule: Rule, journey: Journey, plan: Plan) -> str:
    if option.startswith("fact."):
        return _fact_hint(pack, option.removeprefix("fact."))
    if option == "from":
        return _from_hint(app, pack, rule, journey, plan)
    if option in ("arrive", "tested", "depart") and (day := getattr(journey.trip, option)):
        return f"--{option} with its local time, as {day}T14:30"
    return {
        "nights": "--nights N, or --resident",
        "by": "--by air, car, train, bus or sea",
        "test": "--test none, pending, negative or positive",
        "test_kind": f"--test-kind {' or '.join(rule.test_kinds)}",
        "left": f"--left DATE: {wording.left_question(pack, plan.origin, ENGLISH)}",
    }.get(option, f"--{option.replace('_', '-')} DATE")


@click.command()
@click.option("--to", required=True, metavar="PACK", help="The destination; see `pratique packs list`.")
@click.option(
    "--from",
    "origins",
    multiple=True,
    metavar="PLACE",
    help="Each place stayed in, as far back as the rule looks.",
)
@click.option(
    "--via", multiple=True, metavar="PLACE", help="Each connection long enough for the rule to count."
)
@click.option("--left", metavar="DATE", help="The last day in a place of the strictest status.")
@click.option("--depart", metavar="WHEN", help="A date, or a date and time, in the origin's time.")
@click.option("--arrive", metavar="WHEN", help="A date, or a date and local time.")
@click.option("--nights", type=int, help="The length of the stay.")
@click.option("--resident", is_flag=True, help="You live there.")
@click.option("--by", type=_choice(Transport))
@click.option("--test", type=_choice(Test), help="The test before arrival.")
@click.option("--tested", metavar="WHEN", help="When its swab was taken, in the origin's time.")
@click.option("--test-kind", metavar="KIND", help="pcr (the default), antigen, or a kind of the pack's own.")
@click.option("--result-on", metavar="DATE", help="When its result came, if after arrival.")
@click.option("--later-test", type=_choice(Result), help="A test taken after arrival.")
@click.option("--later-tested", metavar="DATE", help="When that swab was taken.")
@click.option(
    "--fact",
    "facts",
    multiple=True,
    metavar="NAME=VALUE",
    callback=_facts,
    help="An answer to one of the pack's own questions, such as age=34. Repeats.",
)
@json_option
@with_app
def check(app: App, as_json: bool, **options: Any) -> None:
    """One traveler's dated plan."""
    try:
        journey = read_options(app, CheckOptions(**options))
    except TripError as error:
        if not error.option.startswith("fact."):
            raise
        stop(f"--fact {error.option.removeprefix('fact.')}: {error}", NEEDS_CORRECTING)
    pack, plan = app.packs.get(journey.pack), plan_for(app, journey)
    day = plan.arrive or arrival_today(app, pack)
    rule = pack.nearest_rule(pack.governing_day(day, journey.trip.arrive_time))
    if as_json:
        print_json(plan_json(app, plan))
    elif plan.lifted and plan.arrive and plan.outcome != ISOLATION:
        click.echo(wording.lifted_notice(pack, ENGLISH))
        warn(f"For the old rule, give --arrive a day from {pack.rule[0].start} to {rule.until}.")
        return
    elif plan.outcome:
        print_reply(plan_reply(plan, ENGLISH))
    if plan.missing:
        if plan.notice:
            warn(plan.notice)
        hints = (_hint(app, option, pack, rule, journey, plan) for option in plan.missing)
        warn("\n  ".join(("The plan depends on more. Add:", *hints)))
        sys.exit(NEEDS_CORRECTING)
