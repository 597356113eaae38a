"""The site and one messenger on a thread of this process, which starts far sooner than the whole command."""

import asyncio
from contextlib import contextmanager
from datetime import date

import httpx
from aiohttp import web

from bot.alerts.watch import queue_alerts
from bot.home.app import App
from bot.web.site import make_site
from data.store import overrides
from tests.support.serving import eventually
from tests.support.threaded import loop_on_a_thread


class MessengerSite:
    def __init__(self, run, home, make):
        self._run, self._make, self.app, self._visitors = run, make, App(home, date(2020, 7, 24)), []

    async def start(self):
        self.messenger = self._make(self.app)
        site = make_site(self.app, replay_control=False, bot_name=lambda: None)
        site.add_routes(self.messenger.routes())
        self._runner = web.AppRunner(site, shutdown_timeout=0.1, access_log=None)
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", 0).start()
        self.url = f"http://127.0.0.1:{self._runner.addresses[0][1]}"
        self.task = asyncio.create_task(self.messenger.run())

    async def stop(self):
        for visitor in self._visitors:
            visitor.close()
        await self._runner.cleanup()
        self.task.cancel()
        await asyncio.gather(self.task, return_exceptions=True)
        self.app.close()

    def do(self, work):
        """On the thread that owns the App, which `work` is given."""

        async def there():
            return work(self.app)

        return self._run(there())

    def rows(self, table):
        return self.do(lambda app: app.db.execute(f"SELECT * FROM {table}").fetchall())

    def settle(self):
        """Waits until nothing is owed or queued."""
        eventually(lambda: not self.rows("replies") and not self.rows("outbox"))

    def visitor(self):
        """A browser with cookies of its own."""
        self._visitors.append(httpx.Client(base_url=self.url, timeout=30, trust_env=False))
        return self._visitors[-1]

    def override(self, area, status):
        """Under Guam's rule. Queues the alerts."""

        def work(app):
            made = {"today": app.clock.today(), "by": "operator", "reason": "Outbreak"}
            overrides.add(app.db, "guam", area, status, until=None, **made)
            app.statuses.forget()
            queue_alerts(app)

        self.do(work)

    def go_to(self, day):
        """Says how many alerts that queued."""

        def work(app):
            app.clock.replay = day
            return queue_alerts(app)

        return self.do(work)

    def stored(self):
        """Every byte of the database's files."""
        return b"".join(path.read_bytes() for path in self.app.home.glob("pratique.db*"))


@contextmanager
def messenger_site(home, make):
    with loop_on_a_thread() as run:
        site = MessengerSite(run, home, make)
        run(site.start())
        try:
            yield site
        finally:
            run(site.stop())
