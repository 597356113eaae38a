from datetime import UTC, datetime, time
from pathlib import Path

import pytest

from bot.home.settings import load_settings
from bot.service.health import health
from flows.mistakes import TomlError
from tests.support.site import client_for


@pytest.fixture
def close_off(monkeypatch):
    """Makes a folder unreadable, as permissions would for anyone but root."""

    def close(folder):
        for method in (Path.iterdir, Path.open):

            def refusing(path, *rest, allowed=method, **named):
                if path.is_relative_to(folder):
                    raise PermissionError(13, "Permission denied")
                return allowed(path, *rest, **named)

            monkeypatch.setattr(Path, method.__name__, refusing)

    return close


def test_unreadable_packs_are_not_replaced_by_the_built_in_ones(home, pratique, close_off):
    close_off(home / "packs")
    result = pratique("check", "--to", "guam", "--from", "KR", "--arrive", "2020-07-28", "--nights", "2")
    assert (result.exit_code, result.stdout, "Permission denied" in result.stderr) == (2, "", True)


def test_an_unreadable_folder_does_not_stop_the_other_sources(pratique, tmp_path, close_off):
    (tmp_path / "closed").mkdir()
    (tmp_path / "list.csv").write_text("area,status,since\nKR,not_low_risk,2020-07-24\n")
    close_off(tmp_path / "closed")
    result = pratique("refresh", tmp_path / "closed", tmp_path / "list.csv")
    assert (result.exit_code, "1 statuses written" in result.stdout) == (1, True)


async def test_damage_met_while_serving_fails_the_health_check(app):
    page, size = (
        app.db.execute(query).fetchone()[0]
        for query in ("SELECT rootpage FROM sqlite_schema WHERE name = 'statuses'", "PRAGMA page_size")
    )
    with app.database_path.open("r+b") as file:
        file.seek((page - 1) * size)
        file.write(b"\xff" * size)
    async with client_for(app) as client:
        assert (await client.get("/api/v1/status?place=JP")).status == 503
    assert health(app, None, datetime.now(UTC))["status"] == "failing"


@pytest.mark.parametrize("written", ['"3:30"', '"03:30"', "03:30:00"])
def test_the_refresh_time_as_people_write_it(app, written):
    app.settings_path.write_text(f"refresh_at = {written}")
    assert load_settings(app.settings_path).refresh_at == time(3, 30)


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ('refresh_at = "3am"', '"03:00"'),
        ("refresh_at = 3", '"03:00"'),
        ('[web]\npublic_url = "a.org"', "https://"),
    ],
)
def test_a_mistaken_setting_is_shown_how_to_be_written(app, text, advice):
    app.settings_path.write_text(text)
    with pytest.raises(TomlError, match=advice):
        load_settings(app.settings_path)
