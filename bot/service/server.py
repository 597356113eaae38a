"""One process: the web, the schedule, the alerts and the messengers, until it is told to stop."""

import asyncio
import errno
import logging
import signal
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress

from aiohttp import web

from bot.alerts.restored import settle_backup
from bot.alerts.watch import watch
from bot.home.app import App
from bot.messengers.messenger import Messenger
from bot.runtime.hosts import is_loopback
from bot.runtime.restarts import SetupError, keep_running
from bot.service.checkpoints import keep_log_short
from bot.service.messengers import only_sender
from bot.service.monitoring import Monitoring
from bot.service.notices import Notices
from bot.service.schedule import run_nightly
from bot.web.site import make_site
from data.store import backups

LAST_REQUESTS_SECONDS = 3

log = logging.getLogger(__name__)


def whole_site(app: App, host: str, messengers: Sequence[Messenger]) -> web.Application:
    site = make_site(
        app,
        replay_control=app.clock.replay is not None and is_loopback(host),
        bot_name=lambda: next((one.bot_name() for one in messengers if one.name == "telegram"), None),
    )
    monitoring = Monitoring(app, messengers)
    # A monitor and a messenger are not browsers: added afterwards, they escape the site's limits and form checks.
    site.router.add_get("/healthz", monitoring.healthz)
    site.router.add_get("/metrics", monitoring.metrics)
    for messenger in messengers:
        site.add_routes(messenger.routes())
    return site


async def _listen(runner: web.AppRunner, host: str, port: int) -> str:
    try:
        await web.TCPSite(runner, host, port).start()
    except (OSError, UnicodeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise SetupError(
                f"Port {port} is already in use. Stop what uses it, or choose another --port."
            ) from None
        raise SetupError(
            f"Cannot listen on {host}, port {port} ({error}). Check --host and --port."
        ) from None
    bound, port = runner.addresses[0][:2]
    return f"http://[{bound}]:{port}" if ":" in bound else f"http://{bound}:{port}"


async def serve(
    app: App, host: str, port: int, messengers: Sequence[Messenger], ready: Callable[[str], None]
) -> None:
    """`ready` is given the address once it answers."""
    stopping = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        with suppress(NotImplementedError):
            asyncio.get_running_loop().add_signal_handler(number, stopping.set)
    # A bad home is refused now, and the first traveler does not wait for a new one to be filled.
    app.statuses.forget()
    with ExitStack() as held:
        for messenger in messengers:
            held.enter_context(only_sender(app, messenger.name))
        if backups.taken_at(app.db) is not None:
            log.warning("This database is a backup. Its subscribers will be told how things stand.")
            settle_backup(app.db, app.home)
        runner = web.AppRunner(
            whole_site(app, host, messengers), access_log=None, shutdown_timeout=LAST_REQUESTS_SECONDS
        )
        await runner.setup()
        tasks: list[asyncio.Task[object]] = []
        try:
            ready(await _listen(runner, host, port))
            work = [
                stopping.wait(),
                keep_running("The schedule", lambda: run_nightly(app)),
                keep_running("Watching for changes", lambda: watch(app)),
                keep_running("Checkpoints", lambda: keep_log_short(app)),
                *(messenger.run() for messenger in messengers),
                *([keep_running("Notices", Notices(app, messengers).run)] if messengers else []),
            ]
            tasks += map(asyncio.create_task, work)
            done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
            for task in done:
                task.result()
        finally:
            await runner.cleanup()
            for task in tasks:
                task.cancel()
            await asyncio.gather(*tasks, return_exceptions=True)
    log.info("Stopped.")
