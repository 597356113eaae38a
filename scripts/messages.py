"""Brings bot/language/*.po up to date with the source, and lists what is left to translate.

A new message gets an empty translation, and one that is no longer used is dropped.
"""

import ast
import io
import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract
from babel.messages.pofile import read_po, write_po

from bot.language import LANGUAGES

ROOT = Path(__file__).parents[1]
TRANSLATED = tuple(code for code in LANGUAGES if code != "en")
HEADER = "# Model-translated: the English text governs.\n# scripts/messages.py keeps the list of messages up to date."
FORMS = {"say": 1, "N_": 1, "plural": 2}
"""How many of each call's first arguments are messages."""

Message = str | tuple[str, str]
"""Its English text, or the singular and the plural."""


def python_messages(source: str) -> Iterator[Message]:
    """Babel's own reader loses a marked text inside another call, as in `say(table.get(key, N_("…")))`."""
    for call in ast.walk(ast.parse(source)):
        if not isinstance(call, ast.Call):
            continue
        name = getattr(call.func, "id", None) or getattr(call.func, "attr", "")
        forms = call.args[: FORMS.get(name, 0)]
        if any(isinstance(form, ast.JoinedStr) for form in forms):
            raise ValueError(f"An f-string cannot be translated: {ast.unparse(call)}")
        match forms:
            case [ast.Constant(str(text))]:
                yield text
            case [ast.Constant(str(one)), ast.Constant(str(many))]:
                yield one, many


def template_messages(source: bytes) -> Iterator[Message]:
    strict = {"silent": "false"}
    for _, message, *_ in extract(
        "jinja2.ext:babel_extract", io.BytesIO(source), {"say": None}, options=strict
    ):
        yield str(message)


def used_messages() -> list[Message]:
    found: set[Message] = set()
    for package in ("bot", "flows", "scoring"):
        for path in (ROOT / package).rglob("*.py"):
            source = path.read_text(encoding="utf-8")
            if "say" in source or "N_(" in source:
                found.update(python_messages(source))
    for path in (ROOT / "bot/web/templates").glob("*.html"):
        found.update(template_messages(path.read_bytes()))
    return sorted(found, key=lambda message: message if isinstance(message, str) else message[0])


def catalogue_path(language: str) -> Path:
    return ROOT / "bot/language" / f"{language}.po"


def read_catalogue(language: str) -> Catalog:
    with catalogue_path(language).open("rb") as source:
        return read_po(source, locale=language, abort_invalid=True)


def updated(old: Catalog, messages: list[Message]) -> Catalog:
    new = Catalog(locale=old.locale, fuzzy=False)
    # The number of plural forms is the file's own: Babel's default differs between versions.
    new.mime_headers = [("Plural-Forms", old.plural_forms)]
    for message in messages:
        known = old.get(message if isinstance(message, str) else message[0])
        if known and known.id == message:
            new.add(message, known.string, flags=known.flags & {"fuzzy"}, user_comments=known.user_comments)
        else:
            new.add(message, "" if isinstance(message, str) else ("",) * new.num_plurals)
    return new


def untranslated(catalogue: Catalog) -> list[str]:
    return [
        str(message.id)
        for message in catalogue
        if message.id
        and (message.fuzzy or not message.string or (message.pluralizable and not all(message.string)))
    ]


def po_text(catalogue: Catalog) -> str:
    """Babel's own header holds the time of writing, which would change the file on every run."""
    fields = (
        f"Language: {catalogue.locale}",
        "Content-Type: text/plain; charset=utf-8",
        f"Plural-Forms: {catalogue.plural_forms}",
    )
    header = "".join(f'"{field}\\n"\n' for field in fields)
    for message in catalogue:
        message.flags &= {"fuzzy"}
    body = io.BytesIO()
    write_po(body, catalogue, width=0, no_location=True, omit_header=True)
    return f'{HEADER}\nmsgid ""\nmsgstr ""\n{header}\n{body.getvalue().decode().strip()}\n'


def main() -> int:
    messages, left = used_messages(), 0
    for language in TRANSLATED:
        catalogue = updated(read_catalogue(language), messages)
        catalogue_path(language).write_text(po_text(catalogue), encoding="utf-8")
        for message in untranslated(catalogue):
            print(f"{language}: {message}")
            left += 1
    print(f"{len(messages)} messages; {left} translations to write.")
    return 1 if left else 0


if __name__ == "__main__":
    sys.exit(main())
