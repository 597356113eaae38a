"""TOML text into a typed value, with errors that name the key and suggest the fix."""

import math
import re
from collections.abc import Collection, Iterable, Iterator
from copy import deepcopy
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

import msgspec
import tomli

T = TypeVar("T")
MAX_TOML_CHARACTERS = 2_000_000
# Text copied from a web page or a word processor is spaced with these.
PASTED_SPACE = "[\u00a0\u202f]"
COLOUR, ID = "^(#[0-9a-fA-F]{6})?$", "^[a-z][a-z0-9_-]{0,23}$"
DURATION = r"^([0-9]{1,5} (hour|day)|[0-9]{1,4} month|[0-9]{1,3} year)s?$"
PATTERNS = {
    DURATION: 'a whole number and a unit, such as "72 hours", "10 days", "9 months" or "5 years"',
    COLOUR: 'a colour such as "#2e8b57"',
    ID: "the file's name to start with a letter from a to z, and to be at most 24 characters long",
}
TYPE_NAMES = {
    "str": "text in quotes",
    "int": "a whole number",
    "float": "a number",
    "bool": "true or false",
    "array": "a list in [ ]",
    "object": "a table",
    "date": "a date such as 2020-07-24",
    "datetime": "a date with a time",
    "time": 'a time such as "04:00"',
}


class TomlError(ValueError):
    """Each of `problems` names a key and what is wrong with it."""

    def __init__(self, *problems: str) -> None:
        super().__init__("\n".join(problems))
        self.problems = problems


def closest(word: str, known: Iterable[str], likeness: float = 0.6) -> str | None:
    import difflib

    choices = {choice.lower(): choice for choice in known}
    close = difflib.get_close_matches(word.lower(), choices, n=1, cutoff=likeness)
    return choices[close[0]] if close else None


def suggestion(word: str, known: Iterable[str], otherwise: str = "") -> str:
    choices = list(dict.fromkeys(known))
    if close := closest(word, choices):
        return f'Did you mean "{close}"?'
    return otherwise or (f"Use one of: {', '.join(choices)}." if choices else "None is defined.")


def unknown_zone(key: str, name: str) -> Iterator[str]:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        from zoneinfo import available_timezones

        hint = suggestion(name, sorted(available_timezones()), 'Use a name such as "Asia/Tokyo".')
        yield f'{key}: "{name}" is unknown. {hint}'


def undefined(key: str, names: Iterable[str], known: Collection[str]) -> Iterator[str]:
    for name in names:
        if name not in known:
            yield f'{key}: "{name}" is not defined. {suggestion(name, known)}'


def once_each(problems: Iterable[str]) -> list[str]:
    """A mistake that later rule versions inherit is named only where it is written."""
    first: dict[str, str] = {}
    for problem in problems:
        first.setdefault(re.sub(r"^rule\[\d+\]", "", problem), problem)
    return list(first.values())


def parse(text: str) -> dict[str, Any]:
    if len(text) > MAX_TOML_CHARACTERS:
        raise TomlError(f"the file is over {MAX_TOML_CHARACTERS:,} characters")
    try:
        return tomli.loads(re.sub(PASTED_SPACE, " ", text))
    except (ValueError, RecursionError) as error:
        curly = ' Use straight quotes ("), not curly ones.' if re.search("=\\s*[“”‘’]", text) else ""
        slash = " Write a Windows path in 'single quotes'." if "\\" in str(error) else ""
        raise TomlError(
            f"not valid TOML: {error}.{curly or slash or _syntax_hint(text, str(error))}"
        ) from None


def _syntax_hint(text: str, message: str) -> str:
    found = re.search(r"at line (\d+)", message)
    line = text.split("\n")[int(found[1]) - 1].strip() if found else ""
    if line.startswith("```"):
        return " Remove the lines of ``` that came with the pasted text."
    if "overwrite" in message or "twice" in message:
        return " That key or [heading] is given twice; keep one."
    if re.search(r"=\s*\d+[/.]\d+[/.]\d+", line):
        return " Write a date as 2020-07-24."
    if re.search(r"=\s*\d+,\d", line):
        return " Write a number as 1000 or 2.5, with no comma."
    if re.search(r"=\s*(True|False|TRUE|FALSE|yes|no)\b", line):
        return " Write true or false, in small letters."
    if "Invalid value" in message:
        return ' Put text in "quotes", and check that each [ and { above is closed.'
    return ""


def convert(document: dict[str, Any], kind: type[T]) -> T:
    try:
        return msgspec.convert(document, kind)
    except msgspec.ValidationError as error:
        raise TomlError(_explain(str(error), document, kind)) from None


def _explain(error: str, document: dict[str, Any], kind: type[Any]) -> str:
    message = error.partition(" - at ")[0]
    key, value, (*outer, expected) = _follow(error, deepcopy(document), kind)
    if found := re.match(r"Object contains unknown field `(.*)`", message, re.DOTALL):
        return _unknown_key(key, found[1], outer, expected)
    if found := re.match(r"Object missing required field `(.*)`", message):
        return f"{key}.{found[1]}: this key is required; add it.".lstrip(".")
    if found := re.match(r"Invalid enum value '(.*)'", message, re.DOTALL):
        choices = _choices(expected)
        # Among so few, a distant likeness would point at the opposite of what was meant.
        hint = (
            suggestion(found[1], choices)
            if closest(found[1], choices, 0.7)
            else f"Use one of: {', '.join(choices)}."
        )
        return f'{key}: "{found[1]}" is not allowed. {hint}'
    if message.startswith("Expected `array`, got `object`"):
        heading = re.sub(r"\[\d+\]", "", key)
        return f"{key}: expected a list. As a heading it takes double brackets: [[{heading}]]."
    if message.endswith("of length >= 1"):
        return f"{key}: this cannot be empty; fill it in."
    if (pattern := getattr(_holding(expected, "pattern"), "pattern", "")) in PATTERNS:
        return f"{key}: expected {PATTERNS[pattern]}."
    if re.match(r"Expected `int( \| null)?`, got `float`", message) and math.isfinite(value):
        return f"{key}: {value:g} has a decimal point. Give a whole number, such as {math.ceil(value)}."
    if message.startswith("Expected `object") and (keys := _keys(expected)):
        return f"{key}: expected a table, as in {{ {keys[0]} = … }}. Its keys are: {', '.join(keys)}."
    if message.startswith("Expected `object`, got `array`") and value and isinstance(value[0], str):
        return f"{key}: expected a table that gives each name its own entry, as in {{ {value[0]} = … }}."
    if "got `bool`" in message and ".when." in key:
        return f'{key}: name a value of the fact, in quotes, such as "yes".'
    plain = re.sub(r"`([a-z| ]+)`", lambda names: _plain_types(names[1]), message)
    return f"{key}: {plain.replace('Invalid RFC3339 encoded date', 'Expected ' + TYPE_NAMES['date'])}."


def _keys(expected: Any) -> list[str]:
    return [field.encode_name for field in getattr(_holding(expected, "fields"), "fields", ())]


def _heading_for(name: str, expected: Any) -> str:
    """The first repeated table, one level down, that takes such a key."""
    for field in getattr(_holding(expected, "fields"), "fields", ()):
        if name in _keys(getattr(field.type, "item_type", None)):
            return f"[[{field.encode_name}]]"
    return ""


def _unknown_key(key: str, name: str, outer: list[Any], expected: Any) -> str:
    """A key under the wrong heading is the commonest slip in TOML."""
    if outer and name in _keys(outer[-1]) and len(outer) > 1:
        heading = re.sub(r"\[\d+\]", "", key)
        return f"{key}.{name}: this key does not belong under [{heading}]. Move it above that heading."
    if outer and name in _keys(outer[0]):
        return f"{key}.{name}: this key belongs at the top of the file, above the first [heading]."
    if not key and not closest(name, _keys(expected), 0.8) and (heading := _heading_for(name, expected)):
        return f"{name}: this key belongs under {heading}. Move it there."
    return f"{key}.{name}: no such key. {suggestion(name, _keys(expected))}".lstrip(".")


def _plain_types(names: str) -> str:
    return " or ".join(TYPE_NAMES.get(name, name) for name in names.split(" | ") if name != "null")


def _choices(expected: Any) -> list[str]:
    inner = getattr(expected, "types", ()) or [getattr(expected, "key_type", expected)]
    return [value for option in inner for value in getattr(option, "values", ())]


def _follow(error: str, document: dict[str, Any], kind: type[Any]) -> tuple[str, Any, list[Any]]:
    """The key as its author would find it (rows count from 1), its value, and the types expected down to it."""
    import msgspec.inspect

    key, path = "", error.partition(" - at ")[2].rpartition("$")[2].strip("`")
    value: Any = document
    types: list[Any] = [msgspec.inspect.type_info(kind)]
    for name, index in re.findall(r"\.(\w+)|\[(\d+|\.\.\.)\]", path):
        if name:
            fields = {field.encode_name: field.type for field in _holding(types[-1], "fields").fields}
            key, value = f"{key}.{name}", value[name]
            types.append(fields[name])
        elif index == "...":
            name = _faulty_entry(value, error, document, kind)
            key, value = f"{key}.{name}", value[name]
            types[-1] = _holding(types[-1], "value_type").value_type
        else:
            key, value = f"{key}[{int(index) + 1}]", value[int(index)]
            types[-1] = _holding(types[-1], "item_type").item_type
    return key.lstrip("."), value, types


def _holding(expected: Any, attribute: str) -> Any:
    return next((one for one in getattr(expected, "types", ()) if hasattr(one, attribute)), expected)


def _faulty_entry(table: dict[str, Any], error: str, document: dict[str, Any], kind: type[Any]) -> str:
    """msgspec does not say which entry of a table failed, so leave each in it alone until the error recurs."""
    for name, entry in list(table.items()):
        table.clear()
        table[name] = entry
        try:
            msgspec.convert(document, kind)
        except msgspec.ValidationError as again:
            if str(again) == error:
                break
    return name
