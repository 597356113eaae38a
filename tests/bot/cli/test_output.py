import os
import subprocess
import sys


def test_a_console_that_lacks_a_letter_gets_the_nearest(home):
    settings = {"PRATIQUE_HOME": str(home), "PRATIQUE_TODAY": "2020-07-24", "PYTHONIOENCODING": "cp932"}
    command = [sys.executable, "-m", "bot", "areas", "guam"]
    shown = subprocess.run(command, env=os.environ | settings, capture_output=True, check=True).stdout
    assert "Curacao" in shown.decode("cp932")
