import os
import shutil
from datetime import date

import pytest

from tests.support.browser import DESK, FLAGS, serving


# Not for the session: Playwright keeps an event loop running, beside which asynchronous tests cannot.
@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if path is None:
        lacking = pytest.fail if os.environ.get("CI") else pytest.skip
        lacking("Chromium is not on PATH")
    from playwright.sync_api import sync_playwright

    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=FLAGS + ["--no-sandbox"] * as_root)
        yield chromium
        chromium.close()


@pytest.fixture
def site(home):
    """The address of a site that replays 24 July 2020."""
    with serving(home, date(2020, 7, 24)) as address:
        yield address


@pytest.fixture
def visit(browser, site):
    """Opens a path in a fresh profile. The test fails on a console error or a request to another host."""
    contexts, faults = [], []

    def open_page(path, viewport=DESK, **options):
        contexts.append(browser.new_context(base_url=site, viewport=viewport, **options))
        page = contexts[-1].new_page()
        page.on("console", lambda line: line.type == "error" and faults.append(line.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", lambda one: one.url.startswith((site, "data:", "blob:")) or faults.append(one.url))
        page.goto(path)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []
