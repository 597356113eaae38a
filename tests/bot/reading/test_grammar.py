import shutil
import tomllib
from datetime import date

import pytest

from bot.reading import grammar as module
from bot.reading.grammar import FILES, FOLDER, grammar, languages
from bot.reading.line import read
from bot.reading.moment import Moment
from bot.reading.statement import Context, Destination
from bot.reading.words import content_words
from data.places import Lookup, Place

GERMAN = {
    "dates": """
letter = '[a-z]'
date = '(am )?{day:digits}\\. {month}'
date_answer = '<date>'
length = '{count:number} {unit}'
month = { 7 = 'juli' }
unit = { 1 = 'nachte' }
""",
    "trips": """
phrases = ['von {origin:places}', 'nach {goal:place}', 'uber {via:places}', 'fur {stay:span}']
small = 'ich|reise'
""",
    "questions": "",
}


@pytest.mark.parametrize("language", languages())
def test_every_pattern_compiles(language):
    files = (FOLDER / folder / f"{name}.toml" for folder in ("common", language) for name in FILES)
    words = {word for path in files for word in tomllib.loads(path.read_text(encoding="utf-8"))} - {"spaced"}
    assert all(grammar(language).regex(word) for word in words)


@pytest.fixture
def with_german(tmp_path, monkeypatch):
    folder = shutil.copytree(FOLDER, tmp_path / "languages")
    (folder / "de").mkdir()
    for name, text in GERMAN.items():
        (folder / "de" / f"{name}.toml").write_text(text, encoding="utf-8")
    monkeypatch.setattr(module, "FOLDER", folder)
    languages.cache_clear()
    yield
    languages.cache_clear()


def test_a_fifth_language_needs_no_python(with_german):
    places = {
        name: Place(area, name, "town")
        for name, area in (("Berlin", "DE"), ("Seoul", "KR"), ("Guam", "US-GU"))
    }
    today, guam = date(2020, 7, 24), Destination("guam", "US-GU")

    def find(text, _):
        return Lookup(places.get(text))

    context = Context(today, lambda _: today, find, {places["Guam"]: guam}.get, None, None, "to", "en", {})
    said = read("Ich reise am 28. Juli von Berlin über Seoul nach Guam, für 3 Nächte", context)
    assert said.is_sure
    assert (said.destination, said.arrive, said.stay) == (guam, (Moment(date(2020, 7, 28)),), 3)
    assert [[place.text for place in part] for part in (said.origins, said.via)] == [["Berlin"], ["Seoul"]]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Who pays for the hotels?", "do I have to pay for a hotel"),
        ("¿Quién paga los hoteles?", "pagar el hotel"),
        ("ホテルの費用は誰が", "費用 ホテル"),
        ("호텔 비용은 누가", "비용 호텔을"),
    ],
)
def test_two_wordings_of_a_question_have_the_same_content_words(one, other):
    assert {*content_words(one)} == {*content_words(other)} != set()
