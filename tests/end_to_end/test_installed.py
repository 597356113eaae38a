"""Installed outside the checkout. The libraries are this environment's, so that nothing is downloaded."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PACKAGES = ("bot", "data", "flows", "scoring")


def pip(command, *arguments):
    offline = ("--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir")
    subprocess.run([sys.executable, "-m", "pip", "--isolated", command, *offline, *arguments], check=True)


def wheel(folder):
    pip("wheel", "--wheel-dir", folder, ROOT)
    return next(folder.glob("*.whl"))


def git_url(_):
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    return f"git+{ROOT.as_uri()}"


def files(root):
    found = (path for package in PACKAGES for path in (root / package).rglob("*"))
    return {path.relative_to(root) for path in found if path.is_file() and path.suffix != ".pyc"}


@pytest.mark.parametrize("source", [wheel, git_url])
def test_check_answers_on_a_new_home(tmp_path, source):
    site = tmp_path / "site"
    pip("install", "--no-compile", "--disable-pip-version-check", "--target", site, source(tmp_path))
    settings = os.environ | {"PYTHONPATH": str(site), "PRATIQUE_HOME": str(tmp_path / "home")}

    def output(*command):
        return subprocess.run(
            command, cwd=tmp_path, env=settings, capture_output=True, text=True, check=True
        ).stdout

    assert output(sys.executable, "-c", "import bot; print(bot.__file__)").startswith(str(site))
    trip = ("--to", "guam", "--from", "Seoul", "--arrive", "2020-07-28", "--nights", "3")
    assert output(site / "bin" / "pratique", "check", *trip).startswith("No quarantine and no test")
    if source is wheel:
        assert files(site) == files(ROOT)
