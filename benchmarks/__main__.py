import argparse
import compileall
import os
import platform
import sys
import tempfile
from pathlib import Path

from benchmarks import (
    alerts,
    busy_replies,
    commands,
    decisions,
    many_facts,
    publishers,
    scaling,
    serving,
    vermont,
)
from benchmarks.harness import ROOT, Bench

MEASURES = {
    "check": commands.cold_check,
    "refresh": commands.first_refresh,
    "publishers": publishers.score_each,
    "method": vermont.every_county_and_day,
    "plan": decisions.whole_plan,
    "facts": many_facts.sixteen_facts,
    "api": serving.api_check,
    "telegram": serving.telegram_updates,
    "latency": serving.replies_during_refresh,
    "alerts": alerts.queueing,
    "busy": busy_replies.replies_during_alerts,
    "feed": scaling.larger_feed,
    "list": scaling.larger_list,
    "memory": scaling.publishers_last_files,
}

parser = argparse.ArgumentParser(prog="python -m benchmarks", description="Exits 1 if a line does not hold.")
parser.add_argument("only", nargs="*", help=f"any of: {', '.join(MEASURES)}")
parser.add_argument("--data", type=Path, default=ROOT.parent / "shared" / "data", help="holds feeds/")
options = parser.parse_args()
if unknown := set(options.only) - MEASURES.keys():
    parser.error(f"no such measure: {', '.join(unknown)}")
if not (options.data / "feeds").is_dir():
    parser.error(f"the real feeds are not in {options.data / 'feeds'}; name their parent with --data")

# As an installation does, and as has been done for the baselines' libraries.
for package in ("bot", "data", "flows", "scoring"):
    compileall.compile_dir(ROOT / package, quiet=1)

print(
    f"Python {platform.python_version()} on {platform.system()} {platform.machine()}, {os.cpu_count()} CPUs\n"
)
print("| Work | Measured | Baseline | Ratio | Target | Holds |\n| --- | --- | --- | --- | --- | --- |")
missed = False
with tempfile.TemporaryDirectory() as scratch:
    for name in options.only or MEASURES:
        for one in MEASURES[name](Bench(Path(scratch), options.data)):
            figures = (
                f"{value:,.{0 if value >= 100 else 1 if value >= 10 else 3}f} {one.unit}"
                for value in one[1:3]
            )
            target = f"{'≥' if one.at_least else '≤'} {one.limit:g}"
            print(
                f"| {one.work} | {' | '.join(figures)} | {one.ratio:.2f} | {target} | {'yes' if one.holds else 'NO'} |"
            )
            missed |= not one.holds
sys.exit(missed)
