import io
import re
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta
from itertools import accumulate
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace
from PIL import Image, ImageColor

from bot.advice.trend import read_picture
from bot.charts import Chart
from bot.charts.colours import UNRATED, colour
from bot.charts.layout import Box, Dot, Line, lay_out
from bot.charts.picture import Picture, day_text, draw_png
from bot.charts.sheets import sheets
from bot.charts.svg import chart_svg
from bot.charts.trend import Reading, Spell, Trend, Zone
from bot.home.packs import BUILT_IN
from data.outlines import encoded, outline
from data.places.outlines import holds

FIRST = date(2021, 3, 1)
SIZE = (360, 320)


def trend(scores, limit=10, label="calm"):
    """None is a day with no score."""
    days = [FIRST + timedelta(n) for n in range(len(scores))]
    readings = [Reading(d, s, f"{s:,.0f}", False) for d, s in zip(days, scores, strict=True) if s is not None]
    zones = (Zone("calm", label, "#00aa00", limit), Zone("rough", "rough", "#aa0000", None))
    spells = (Spell("calm", label, "#00aa00", FIRST, days[-1]),)
    return Trend("XX", "Isle", "Rate", FIRST, days[-1], tuple(readings), zones, spells, (FIRST,), "Status")


def lines(marks, role):
    return [mark.points for mark in marks if isinstance(mark, Line) and mark.role == role]


def test_scores_are_to_scale_with_the_threshold_and_the_line_breaks_at_a_gap():
    marks = lay_out(trend([0, 5, None, 10, 20]), SIZE, 15, day_text)
    (zero, five), (ten, twenty) = lines(marks, "score")
    [((_, limit), _)] = lines(marks, "limit")
    assert ten[1] == limit
    assert zero[1] - limit == pytest.approx(2 * (five[1] - limit)) == pytest.approx(limit - twenty[1])
    assert Dot(zero, "publication") in marks


@settings(max_examples=30)
@given(st.lists(st.floats(0, 1e7), min_size=1, max_size=20), st.floats(0, 1e5))
def test_every_mark_is_on_the_canvas(scores, limit):
    for mark in lay_out(trend(scores, limit), SIZE, 15, day_text):
        corners = (mark[:2], mark[2:4]) if isinstance(mark, Box) else getattr(mark, "points", (mark[0],))
        assert all(0 <= x <= SIZE[0] and 0 <= y <= SIZE[1] for x, y in corners)


def test_a_label_stays_text_in_svg():
    svg = ElementTree.fromstring(chart_svg(trend([1, 2], label="<a> & b"), SIZE, day_text))
    assert "<a> & b" in [text.text for text in svg.iter("text")]


def test_a_picture_is_drawn_on_another_thread_in_the_colour_held(app):
    picture = read_picture(app, Chart("vermont", "US-09001", "2020-07-24"))
    assert picture.trend.readings[-1].score == pytest.approx(481.7, abs=0.05)
    assert [zone.limit for zone in picture.trend.zones] == [400, 800, None]
    with ThreadPoolExecutor(1) as pool:
        image = Image.open(io.BytesIO(pool.submit(draw_png, picture).result()))
    counts = {shade: count for count, shade in image.getcolors(image.width * image.height)}
    assert counts[ImageColor.getrgb("#e9b63b")] > 5000
    assert ImageColor.getrgb("#2e8b57") not in counts


def test_a_picture_of_one_score_with_no_thresholds_can_be_drawn():
    bare = trend([0])._replace(zones=(), spells=())
    assert Image.open(io.BytesIO(draw_png(Picture(bare, "")))).format == "PNG"


def test_a_picture_keeps_to_its_fonts_letters_and_says_when_a_rule_is_not_in_force(app, home):
    pack = (BUILT_IN / "guam.toml").read_text(encoding="utf-8")
    pack = pack.replace('label = "low-risk"', 'label = "低"').replace('"not low-risk"', '"élevé"')
    (home / "packs/guam.toml").write_text(pack, encoding="utf-8")
    picture = read_picture(app, Chart("guam", "JP", "2020-09-01"))
    assert [zone.label for zone in picture.trend.zones] == ["low_risk", "eleve"]
    assert "not in force" in picture.subtitle
    assert picture.trend.last == date(2020, 7, 24)


@pytest.mark.parametrize(
    "chart",
    [("guam", "PW", "2020-07-24"), ("vermont", "JP", "2020-07-24"), ("vermont", "US-09001", "2020-04-01"),
     ("california", "US-06037", "2020-07-24"), ("gone", "JP", "2020-07-24")],
)  # fmt: skip
def test_there_is_no_picture_without_scores(app, chart):
    assert read_picture(app, Chart(*chart)) is None


def test_default_colours_differ_and_only_a_lenient_status_is_green(app):
    for pack in app.packs.all():
        bare = replace(pack, status={name: replace(one, colour="") for name, one in pack.status.items()})
        shades = {status: colour(bare, status) for status in pack.rule[-1].statuses}
        rated = [shade for shade in shades.values() if shade != UNRATED]
        assert len(set(rated)) == len(rated) >= 2
        for status, shade in shades.items():
            red, green, blue = ImageColor.getrgb(shade)
            assert (green > max(red, blue)) == pack.status[status].lenient


@pytest.mark.parametrize(
    ("layer", "area", "position"),
    [("country", "JP", (138.2, 36.6)), ("country", "GF", (-53.2, 4.0)), ("state", "US-GU", (144.75, 13.44)),
     ("county", "US-09001", (-73.45, 41.39)), ("county", "US-51760", (-77.46, 37.54)), ("country", "SJ", (17.0, 78.9))],
)  # fmt: skip
def test_an_outline_holds_a_place_known_to_be_in_it(layer, area, position):
    assert holds(outline(layer, area), position)


def test_every_state_and_county_has_an_outline(app):
    for layer in ("state", "county"):
        assert {*app.places.gazetteer.areas(layer)} <= {*encoded(layer)}


def test_small_places_get_a_dot_where_they_lie_and_no_shape_is_torn_at_the_date_line():
    [world] = sheets(frozenset({"SG", "PW", "TV", "MT", "BR"}))
    dots = {dot.area: dot for dot in world.dots}
    assert sorted(dots, key=lambda area: dots[area].x) == ["MT", "SG", "PW", "TV"]
    assert sorted(dots, key=lambda area: dots[area].y) == ["MT", "PW", "SG", "TV"]
    for ring in "".join(world.paths.values()).split("M")[1:]:
        across = [int(step) for step in re.findall(r"-?\d+", ring)][::2]
        assert all(0 <= x <= world.width for x in accumulate(across))
        assert all(abs(step) < world.width / 4 for step in across[1:])
