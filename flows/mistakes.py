"""TOML text into a typed value, with errors that name the key and suggest the fix."""

import re
import tomllib
from collections.abc import Collection, Iterable, Iterator
from typing import Annotated, Any, TypeVar

import msgspec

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
}


class TomlError(ValueError):
    """Each of `problems` names a key and what is wrong with it."""

    def __init__(self, *problems: str) -> None:
        super().__init__("\n".join(problems))
        self.problems = problems


def suggestion(word: str, known: Iterable[str], otherwise: str = "") -> str:
    import difflib

    choices = {choice.lower(): choice for choice in known}
    if close := difflib.get_close_matches(word.lower(), choices, n=1):
        return f'Did you mean "{choices[close[0]]}"?'
    return otherwise or (f"Use one of: {', '.join(choices.values())}." if choices else "None is defined.")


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
        return tomllib.loads(re.sub(PASTED_SPACE, " ", text))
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


def _explain(message: str, document: dict[str, Any], kind: type[Any]) -> str:
    message, _, place = message.partition(" - at ")
    path = place.rpartition("$")[2].strip("`")
    key, expected = _follow(path, document, kind)
    if found := re.match(r"Object contains unknown field `(.*)`", message, re.DOTALL):
        fields = [field.encode_name for field in getattr(expected, "fields", ())]
        if key and found[1] in {field.encode_name for field in msgspec.structs.fields(kind)} - {*fields}:
            return f"{key}.{found[1]}: this key belongs at the top of the file, above the first [heading]."
        return f"{key}.{found[1]}: no such key. {suggestion(found[1], fields)}".lstrip(".")
    if found := re.match(r"Object missing required field `(.*)`", message):
        return f"{key}.{found[1]}: this key is required; add it.".lstrip(".")
    if found := re.match(r"Invalid enum value '(.*)'", message, re.DOTALL):
        return f'{key}: "{found[1]}" is not allowed. {suggestion(found[1], _choices(expected))}'
    if message.startswith("Expected `array`, got `object`"):
        heading = re.sub(r"\[\d+\]", "", key)
        return f"{key}: expected a list. As a heading it takes double brackets: [[{heading}]]."
    if message.endswith("of length >= 1"):
        return f"{key}: this cannot be empty; fill it in."
    if "matching regex" in message and (described := getattr(expected, "pattern", "")) in PATTERNS:
        return f"{key}: expected {PATTERNS[described]}."
    plain = re.sub(r"`([a-z| ]+)`", lambda names: _plain_types(names[1]), message)
    return f"{key}: {plain.replace('Invalid RFC3339 encoded date', 'Expected ' + TYPE_NAMES['date'])}."


def _plain_types(names: str) -> str:
    return " or ".join(TYPE_NAMES.get(name, name) for name in names.split(" | ") if name != "null")


def _choices(expected: Any) -> list[str]:
    inner = getattr(expected, "types", ()) or [getattr(expected, "key_type", expected)]
    return [value for option in inner for value in getattr(option, "values", ())]


def _follow(path: str, value: Any, kind: type[Any]) -> tuple[str, Any]:
    """The key as its author would find it (rows count from 1), and the type expected there."""
    import msgspec.inspect

    key = ""
    expected: Any = msgspec.inspect.type_info(kind)
    for name, index in re.findall(r"\.(\w+)|\[(\d+|\.\.\.)\]", path):
        if name:
            fields = {field.encode_name: field.type for field in _holding(expected, "fields").fields}
            key, value, expected = f"{key}.{name}", value[name], fields[name]
        elif index == "...":
            expected = _holding(expected, "value_type").value_type
            name = _faulty_entry(value, expected)
            key, value = f"{key}.{name}", value[name]
        else:
            key, value = f"{key}[{int(index) + 1}]", value[int(index)]
            expected = _holding(expected, "item_type").item_type
    return key.lstrip("."), _holding(expected, "fields")


def _holding(expected: Any, attribute: str) -> Any:
    return next((one for one in getattr(expected, "types", ()) if hasattr(one, attribute)), expected)


def _faulty_entry(table: dict[str, Any], expected: Any) -> str:
    """msgspec does not say which entry of a table failed, so try each."""
    text: Any = Annotated[str, msgspec.Meta(min_length=1)]
    plain = {"StrType": text, "FloatType": float, "VarTupleType": list[str], "DictType": dict[str, text]}
    kind = getattr(expected, "cls", None) or plain.get(type(expected).__name__, str | list[str])
    for name, entry in table.items():
        try:
            msgspec.convert(entry, kind)
        except msgspec.ValidationError:
            return name
    return next(iter(table))
