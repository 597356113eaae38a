"""The real `pratique serve`, as a subprocess on a free loopback port.

with Serving(home, api) as server:    # `api`, a BotApi, turns Telegram on
    server.get("/healthz").json()
"""

import os
import re
import subprocess
import sys
import tempfile
import time

import httpx


def eventually(condition, timeout=30, explain=lambda: "it never happened"):
    deadline = time.monotonic() + timeout
    while not (result := condition()):
        assert time.monotonic() < deadline, explain()
        time.sleep(0.05)
    return result


class Serving:
    def __init__(self, home, api=None, *, today="2020-07-24", environment=None, arguments=()):
        self.arguments = [sys.executable, "-m", "bot", "serve", "--port", "0", *arguments]
        self.environment = {
            **{name: value for name, value in os.environ.items() if not name.startswith("TELEGRAM_")},
            "PRATIQUE_HOME": str(home),
            "PRATIQUE_TODAY": str(today or ""),
            **(api.environment if api else {}),
            **(environment or {}),
        }
        self._log = tempfile.TemporaryFile("a+b")  # noqa: SIM115 (it outlives each run)
        self.process = None

    def launch(self):
        """Without waiting: for a start that is meant to fail."""
        self.process = subprocess.Popen(
            self.arguments, env=self.environment, stdout=subprocess.PIPE, stderr=self._log, text=True
        )
        return self

    def start(self):
        """Also starts it again after `kill` or `stop`, on another port."""
        line = self.launch().process.stdout.readline()
        if not (found := re.search(r"http://\S+:(\d+)", line)):
            self.kill()
            raise AssertionError(f"no address in {line!r}:\n{self.log}")
        self.url, self.port = found[0], int(found[1])
        return self

    def wait(self):
        self.process.communicate(timeout=60)
        return self.process.returncode

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()

    def stop(self):
        """By SIGTERM; returns the exit status."""
        self.process.terminate()
        try:
            return self.process.wait(30)
        finally:
            self.kill()

    @property
    def log(self):
        """Everything on standard error, from every run."""
        self._log.seek(0)
        return self._log.read().decode()

    def get(self, path):
        return httpx.get(self.url + path, timeout=30, trust_env=False)

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.stop()
