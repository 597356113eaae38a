import re
from collections import Counter
from datetime import date

import pytest
from babel.messages.catalog import Catalog

from bot.home.packs import BUILT_IN
from bot.language import voice
from flows.texts import _texts
from scripts import messages

each_language = pytest.mark.parametrize("language", messages.TRANSLATED)
MEND = "Run scripts/messages.py, and translate what it lists."


@pytest.fixture(scope="module")
def used():
    return messages.used_messages()


def fixed_parts(text):
    """Placeholders, commands and stray braces: what a translation must keep."""
    return Counter(re.findall(r"\{\w+\}|[{}]|(?<![A-Za-z])/[a-z]+", text))


def pairs(catalogue):
    for message in catalogue:
        if message.pluralizable:
            yield from ((message.id[1], form) for form in message.string)
        elif message.id:
            yield message.id, message.string


@each_language
def test_a_catalogue_translates_exactly_the_messages_in_use(language, used):
    catalogue = messages.read_catalogue(language)
    assert {message.id for message in catalogue if message.id} ^ set(used) == set(), MEND
    assert messages.untranslated(catalogue) == [], MEND
    written = messages.catalogue_path(language).read_text(encoding="utf-8")
    assert written == messages.po_text(messages.updated(catalogue, used)), MEND


@each_language
def test_every_wording_keeps_its_placeholders_and_is_not_left_in_english(language, app):
    wordings = list(pairs(messages.read_catalogue(language)))
    for pack in app.packs.all():
        wordings += pack.translation[language].items()
    for english, translated in wordings:
        assert fixed_parts(translated) == fixed_parts(english), translated
        if re.search(r"[A-Za-z]{2} [a-z]{2}", english):
            assert translated != english
        # Which of a pair of Korean particles is right depends on the word that fills the gap.
        assert not re.search(r"\}[’”]?(?:[은는이가을를와과]|으?로)(?![가-힣])", translated), translated


@each_language
def test_a_built_in_pack_translates_exactly_its_own_wording(language, app):
    assert {pack.id for pack in app.packs.all()} == {path.stem for path in BUILT_IN.glob("*.toml")}
    for pack in app.packs.all():
        never_shown = {words for faq in pack.faq for words in faq.also}
        # The short forms of a test window take their label from the catalogue.
        shown = {text for _, text, _ in _texts(pack) if text} - never_shown - {pack.contact, "PCR test"}
        assert set(pack.translation[language]) == shown, pack.id


def test_messages_are_found_however_they_are_called():
    source = """
say("Plain {a}", a=say("Inner"))
case.say(table.get(key, N_("Fallback")))
turn.say.plural("One", "Many", n)
f"{say('Within')}"
say.of(pack, "The pack's own")
"""
    found = set(messages.python_messages(source))
    assert found == {"Plain {a}", "Inner", "Fallback", ("One", "Many"), "Within"}
    assert list(messages.template_messages(b"<p title='{{ say(\"Hi {a}\", a=1) }}'>")) == ["Hi {a}"]
    with pytest.raises(ValueError, match="f-string"):
        list(messages.python_messages('say(f"Hello {name}")'))


def test_updating_keeps_translations_drops_the_unused_and_lists_the_rest():
    old = Catalog(locale="es")
    old.add("Kept", "Sigue")
    old.add("Gone", "Se fue")
    old.add("Doubtful", "Dudoso", flags=["fuzzy"])
    new = messages.updated(old, ["Doubtful", "Kept", "New", ("One", "Many")])
    assert (new["Kept"].string, "Gone" in new) == ("Sigue", False)
    assert messages.untranslated(new) == ["Doubtful", "New", "('One', 'Many')"]


@pytest.mark.parametrize(
    ("language", "day", "nights"),
    [
        ("ja", "7月28日(火)", ["1泊", "2泊"]),
        ("ko", "7월 28일 (화)", ["1박", "2박"]),
        ("es", "mar 28 jul", ["1 noche", "2 noches"]),
    ],
)
def test_dates_and_plurals_are_local(language, day, nights):
    say = voice(language)
    assert say.day(date(2020, 7, 28)) == day
    assert [say.plural("{count} night", "{count} nights", count) for count in (1, 2)] == nights
