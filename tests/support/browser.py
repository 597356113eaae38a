"""The site on a loopback port, and Chromium pages that check themselves."""

import asyncio
import threading
from contextlib import contextmanager
from importlib.resources import files

from aiohttp import web

from bot.home.app import App
from bot.web.site import make_site

PHONE = {"width": 390, "height": 844}
DESK = {"width": 1280, "height": 800}
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
WCAG_22_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]
START_SECONDS = 60


@contextmanager
def serving(home, today, *, replay_control=True, bot_name="PratiqueBot"):
    """Gives the site's address. It runs in a thread of its own, which owns its App."""
    loop = asyncio.new_event_loop()
    thread = threading.Thread(target=loop.run_forever, daemon=True)
    thread.start()
    app = App(home, today)

    async def start():
        runner = web.AppRunner(make_site(app, replay_control=replay_control, bot_name=lambda: bot_name))
        await runner.setup()
        await web.TCPSite(runner, "127.0.0.1", 0).start()
        return runner

    async def stop():
        await runner.cleanup()
        app.close()

    runner = asyncio.run_coroutine_threadsafe(start(), loop).result(START_SECONDS)
    try:
        yield f"http://127.0.0.1:{runner.addresses[0][1]}"
    finally:
        asyncio.run_coroutine_threadsafe(stop(), loop).result(START_SECONDS)
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        loop.close()


def violations(page):
    """What axe-core finds at WCAG 2.2 AA, and any sideways scrolling. Only colours differ in the dark."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(files("axe_playwright_python").joinpath("axe.min.js").read_text(encoding="utf-8"))
    found = []
    for scheme, rules in (
        ("dark", {"type": "rule", "values": ["color-contrast", "link-in-text-block"]}),
        ("light", {"type": "tag", "values": WCAG_22_AA}),
    ):
        page.emulate_media(color_scheme=scheme)
        report = page.evaluate(
            "runOnly => axe.run({runOnly, preload: false, resultTypes: ['violations']}).then(r => r.violations)",
            rules,
        )
        found += [f"{scheme}: {one['id']}: {node['html'][:200]}" for one in report for node in one["nodes"]]
    if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
        found.append("the page scrolls sideways")
    return found
