import os
import shutil
from datetime import date
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from bot.cli import main
from bot.home.app import App

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def real_data():
    """The publishers' and authorities' files, which live beside the checkout."""
    folder = Path(__file__).parents[2] / "shared" / "data"
    if not folder.is_dir():
        lacking = pytest.fail if os.environ.get("CI") else pytest.skip
        lacking("the real feeds are not in ../shared/data")
    return folder


@pytest.fixture(autouse=True, scope="session")
def no_outside_settings():
    for name in list(os.environ):
        if name in ("PRATIQUE_HOME", "PRATIQUE_TODAY") or name.startswith(("TELEGRAM_", "LINE_", "SMTP_")):
            del os.environ[name]


@pytest.fixture(scope="session")
def make_home(tmp_path_factory):
    """Makes new homes by copying one, which is quicker than unpacking the archive each time."""
    template = App(tmp_path_factory.mktemp("template"))
    template.statuses.forget()
    template.close()

    def make():
        home = tmp_path_factory.mktemp("home")
        shutil.copy(template.database_path, home)
        shutil.copytree(template.home / "cache", home / "cache", copy_function=os.link)
        (home / "packs").mkdir()
        return home

    return make


@pytest.fixture
def home(make_home):
    return make_home()


@pytest.fixture
def app(home):
    """On the day of Guam's list; set `app.clock.replay` to move it."""
    opened = App(home, date(2020, 7, 24))
    yield opened
    opened.close()


@pytest.fixture
def pratique(home):
    """Runs the command in this process, on `home`. The result has exit_code, stdout and stderr."""

    def run(*arguments, today="2020-07-24", typed=None):
        settings = {"PRATIQUE_HOME": str(home), "PRATIQUE_TODAY": today, "PRATIQUE_DEBUG": None}
        return CliRunner().invoke(
            main, [str(one) for one in arguments], typed, settings, catch_exceptions=False
        )

    return run
