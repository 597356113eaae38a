import re
from pathlib import Path

ROOT = Path(__file__).parents[1]
CODE = (".py", ".html", ".js", ".css")


def test_no_code_outside_scoring_names_a_built_in_destination():
    code = [
        path for name in ("bot", "data", "flows") for path in (ROOT / name).rglob("*") if path.suffix in CODE
    ]
    assert len(code) > 100
    assert [
        path for path in code if re.search("guam|vermont|california", path.read_text("utf-8"), re.I)
    ] == []
