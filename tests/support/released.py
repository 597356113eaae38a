"""Comparing today's answers with a release's record. An answer may gain keys and columns, but not lose them."""

import csv
import json
from pathlib import Path

RELEASE = Path(__file__).parents[1] / "released" / "f010fe7"


def record(name):
    return [json.loads(line) for line in (RELEASE / f"{name}.jsonl").read_text("utf-8").splitlines()]


def key_paths(value, path=""):
    """Each value's place and type, such as `.steps[].date:str`."""
    if isinstance(value, dict):
        return {found for key, inner in value.items() for found in key_paths(inner, f"{path}.{key}")}
    if isinstance(value, list):
        return {f"{path}[]", *(found for inner in value for found in key_paths(inner, f"{path}[]"))}
    return {f"{path}:{'number' if type(value) in (int, float) else type(value).__name__}"}


def assert_keeps_shape(text, released):
    if "keys" in released:
        answer = json.loads(text)
        # Which warnings a plan needs is wording, so that list may have become empty.
        unwarned = {".warnings[]:str"} if isinstance(answer, dict) and answer.get("warnings") == [] else set()
        lost = set(released["keys"]) - key_paths(answer) - unwarned
        assert not lost, lost
    if "columns" in released:
        header = next(csv.reader(text.lstrip("\ufeff").splitlines()))
        assert header[: len(released["columns"])] == released["columns"]
