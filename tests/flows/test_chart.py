from itertools import product
from xml.etree import ElementTree

import pytest

from flows.chart import chart_mermaid, chart_svg
from flows.load import load_pack
from flows.table import as_values, table_of
from flows.tree import Fork, decision_tree
from flows.wrapping import wrap
from tests.flows.support import CALIFORNIA, GUAM, VERMONT, edited, plan

RULES = [(pack, rule) for pack in (GUAM, VERMONT, CALIFORNIA) for rule in pack.rule]


def elements(svg, name):
    return list(ElementTree.fromstring(svg).iter(f"{{http://www.w3.org/2000/svg}}{name}"))


def words(svg):
    return " ".join(text.text for text in elements(svg, "text"))


def asked(pack, rule, facts):
    node, path = decision_tree(pack, rule), []
    while isinstance(node, Fork):
        path.append(node.fact)
        (node,) = (child for values, child in node.branches if facts[node.fact] in values)
    return path, node


@pytest.mark.parametrize(("pack", "rule"), RULES, ids=lambda one: one.name)
def test_the_tree_answers_as_the_table_does(pack, rule):
    domains = table_of(pack, rule).domains
    for values in product(*domains.values()):
        facts = dict(zip(domains, values, strict=True))
        row = next(row for row in rule.decision if all(facts[f] in as_values(v) for f, v in row.when.items()))
        leaf = asked(pack, rule, facts)[1]
        assert (leaf.outcome, leaf.test_day) == (row.outcome, row.test_day)


def test_the_tree_asks_what_the_published_flowchart_asks():
    rule = GUAM.rule[1]
    assert asked(GUAM, rule, {"origin": "low_risk", "stay": "short"})[0] == ["origin", "stay"]
    assert asked(GUAM, rule, {"origin": "low_risk", "stay": "long", "test": "none"})[0] == [
        "origin",
        "stay",
        "test",
    ]
    assert asked(GUAM, rule, {"origin": "not_low_risk", "test": "none"})[0] == ["origin", "test"]


def test_a_travelers_path_is_labelled_and_thick():
    made = plan(GUAM, "not_low_risk", "07-28", test="negative", tested="07-26", result_on="07-29")
    lit, plain = chart_svg(GUAM, GUAM.rule[1], facts=made.facts), chart_svg(GUAM, GUAM.rule[1])
    assert words(lit).count("Your path") == 1
    assert "Your path Home quarantine, 14 days Until your result comes" in words(lit)
    assert sum("stroke-width" in box.attrib for box in elements(lit, "rect")) == 3
    assert "Your path" not in plain
    assert "stroke-width" not in plain


def test_later_steps_are_drawn_and_described():
    svg = chart_svg(GUAM, GUAM.rule[0])
    assert "Negative, from day 10 Released from quarantine" in words(svg)
    assert "Positive: Isolate and see a clinician." in elements(svg, "desc")[0].text
    assert elements(svg, "title")[0].text == "Guam: the rule of 1 Jul 2020 to 23 Jul 2020"
    assert 'role="img"' in svg
    assert "style" not in svg


def test_a_packs_text_stays_text():
    pack = load_pack(edited('"Come in"', r'"<script>\"]&\u0007#|"'), "isle")
    svg = chart_svg(pack, pack.rule[0])
    assert '<script>"]& #|' in words(svg)
    assert not elements(svg, "script")
    assert '["#60;script#62;#34;]#38; #35;#124;"]' in chart_mermaid(pack, pack.rule[0])


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("one two three", ["one two", "three"]),
        ("検査は不要。隔離なし", ["検査は不", "要。隔離な", "し"]),
        ("격리 없이 입국 가능", ["격리 없이", "입국 가능"]),
        ("WWWWWWW", ["WWWWW", "WW"]),
    ],
)
def test_wrapping(text, lines):
    assert wrap(text, 5) == lines
