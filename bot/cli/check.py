"""pratique check"""

import sys
from typing import Any, get_args

import click

from bot.advice.journey import Journey, plan_for, plan_json
from bot.advice.options import CheckOptions, read_options
from bot.chat.plan_reply import plan_reply
from bot.cli.common import NEEDS_CORRECTING, warn, with_app
from bot.cli.output import json_option, print_json, print_reply
from bot.home.app import App
from flows.trip import Result, Test, TestKind, Transport
from flows.voice import ENGLISH


def _choice(kind: object) -> "click.Choice[str]":
    return click.Choice(get_args(kind), case_sensitive=False)


def _hint(option: str, journey: Journey) -> str:
    trip = journey.trip
    if option == "from" and journey.origins:
        return "--from with a finer place: a state or, where counties are rated, a town or ZIP"
    if getattr(trip, option, None) and option in ("arrive", "tested"):
        return f"--{option} with its local time, as {getattr(trip, option)}T14:30"
    return {
        "from": "--from PLACE, for each place stayed in during the last 14 days",
        "nights": "--nights N, or --resident",
        "by": "--by air, car, train or bus",
        "test": "--test none, pending, negative or positive",
    }.get(option, f"--{option.replace('_', '-')} DATE")


@click.command()
@click.option("--to", required=True, metavar="PACK", help="The destination; see `pratique packs list`.")
@click.option(
    "--from", "origins", multiple=True, metavar="PLACE", help="Each place stayed in during the last 14 days."
)
@click.option("--arrive", metavar="WHEN", help="A date, or a date and local time.")
@click.option("--nights", type=int, help="The length of the stay.")
@click.option("--resident", is_flag=True, help="You live there.")
@click.option("--by", type=_choice(Transport))
@click.option("--test", type=_choice(Test), help="The test before arrival.")
@click.option("--tested", metavar="WHEN", help="When its swab was taken, in the origin's time.")
@click.option("--test-kind", type=_choice(TestKind), help="Default: pcr.")
@click.option("--result-on", metavar="DATE", help="When its result came, if after arrival.")
@click.option("--later-test", type=_choice(Result), help="A test taken after arrival.")
@click.option("--later-tested", metavar="DATE", help="When that swab was taken.")
@json_option
@with_app
def check(app: App, as_json: bool, **options: Any) -> None:
    """One traveler's dated plan."""
    journey = read_options(app, CheckOptions(**options))
    plan = plan_for(app, journey)
    if as_json:
        print_json(plan_json(app, plan))
    elif plan.outcome:
        print_reply(plan_reply(plan, ENGLISH))
    if plan.missing:
        if plan.notice:
            warn(plan.notice)
        warn(
            "\n  ".join(
                ("The plan depends on more. Add:", *(_hint(option, journey) for option in plan.missing))
            )
        )
        sys.exit(NEEDS_CORRECTING)
