"""The real `pratique serve`, over loopback."""

import itertools
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from benchmarks.harness import COMMAND, REPLAYED, ROOT, Bench, Result, medians, timed
from benchmarks.load import ORIGINS, requests_a_second, travelers
from tests.support.bot_api import BotApi
from tests.support.serving import Serving

UNLIMITED = "[telegram]\nrate_limiter = false\n[web]\nrequests_per_minute = 100_000_000\n"
CHATS = 500
MAX_SERVING_MEGABYTES = 150


@contextmanager
def baseline_server(kind: str, settings: dict[str, str]) -> Iterator[subprocess.Popen[bytes]]:
    command = [sys.executable, "-m", "benchmarks.baselines", kind]
    with subprocess.Popen(command, cwd=ROOT, env=os.environ | settings, stdout=subprocess.PIPE) as child:
        try:
            yield child
        finally:
            child.kill()


def api_check(bench: Bench) -> Iterator[Result]:
    varied, rounds, size = iter(travelers(30_000)), 15, 2000
    few = travelers(100) * (size // 100)
    with Serving(bench.home(UNLIMITED)) as server, baseline_server("web", {}) as bare:
        port = int(next(iter(bare.stdout or ())))
        repeated, different, baseline = medians(
            rounds,
            lambda: requests_a_second(server.port, few),
            lambda: requests_a_second(server.port, list(itertools.islice(varied, size))),
            lambda: requests_a_second(port, few),
        )
    yield Result(
        "`POST /api/v1/check`, 100 trips repeated", repeated, baseline, "a second", 0.4, at_least=True
    )
    yield Result(
        "`POST /api/v1/check`, trips nearly all new", different, baseline, "a second", 0.5, at_least=True
    )


def script(chat: int) -> tuple[str, ...]:
    return (
        "/check",
        "guam",
        ORIGINS[chat % len(ORIGINS)],
        f"{25 + chat % 7} July",
        f"{5 + chat % 9} nights",
        "no test",
    )


def updates_a_second(api: Any) -> float:
    """Every chat sends its next line at once, and all wait for their replies."""
    api.user(CHATS + 1).ask("/help")
    before, seconds = len(api.sent), 0.0

    def one_round(step: int) -> None:
        for chat in range(1, CHATS + 1):
            api.user(chat).type(script(chat)[step])
        while len(api.sent) < before + CHATS * (step + 1):
            time.sleep(0.005)

    for step in range(len(script(0))):
        seconds += timed(lambda: one_round(step))  # noqa: B023 (called at once)
    return CHATS * len(script(0)) / seconds


def _peak_megabytes(pid: int) -> float:
    with open(f"/proc/{pid}/status") as status:  # noqa: PTH123
        return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) * 1024 / 1e6


def _visit_everything(server: Any, api: Any) -> None:
    for language in ("ja", "ko", "es"):
        api.user(CHATS + 2, language).ask("/status Phillipinez")
    api.user(CHATS + 3).ask("/why Fairfield County, CT")
    api.user(CHATS + 3).location(42.9, -72.3)
    for path in ("/", "/desk", "/map/guam", "/map/vermont", "/map/california", "/place/vermont/US-09001"):
        server.get(path).raise_for_status()
    requests_a_second(server.port, travelers(20_000))


def telegram_updates(bench: Bench) -> Iterator[Result]:
    with BotApi() as api, Serving(bench.home(UNLIMITED), api) as server:
        ours = updates_a_second(api)
        _visit_everything(server, api)
        megabytes = _peak_megabytes(server.process.pid) if sys.platform == "linux" else None
    echoes = []
    for kind in ("sequential", "concurrent"):
        with BotApi() as api, baseline_server(kind, api.environment):
            echoes.append(updates_a_second(api))
    yield Result(f"Telegram updates, {CHATS} chats", ours, max(echoes), "a second", 0.5, at_least=True)
    if megabytes:
        yield Result("Serving process, peak memory", megabytes, MAX_SERVING_MEGABYTES, "MB", 1)


def _reply_times(api: Any, going: Callable[[], bool]) -> list[float]:
    times, user = [], api.user(1)
    for line in itertools.takewhile(lambda _: going(), itertools.cycle(script(1))):
        started = time.monotonic()
        times.append(1000 * (user.ask(line).at - started))
    return times


def replies_during_refresh(bench: Bench) -> Iterator[Result]:
    idle: list[float] = []
    busy: list[float] = []
    for _ in range(3):
        home = bench.home(UNLIMITED)
        with BotApi() as api, Serving(home, api):
            for line in script(1):
                api.user(1).ask(line)
            until = time.monotonic() + 3
            idle += _reply_times(api, lambda: time.monotonic() < until)  # noqa: B023 (called at once)
            # At low priority, as the schedule runs it.
            command = [
                "nice",
                "-n",
                "19",
                *COMMAND,
                "refresh",
                str(bench.data / "feeds"),
                "--today",
                REPLAYED,
            ]
            settings, quiet = os.environ | {"PRATIQUE_HOME": str(home)}, subprocess.DEVNULL
            with subprocess.Popen(command, env=settings, stdout=quiet, stderr=quiet) as refresh:
                busy += _reply_times(api, lambda: refresh.poll() is None)
            if refresh.returncode:
                raise RuntimeError("the refresh failed")
    during, before = (statistics.quantiles(times, n=100)[98] for times in (busy, idle))
    yield Result("p99 reply time during a refresh", during, before, "ms", 3)
