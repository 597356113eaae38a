import re
from contextlib import suppress
from datetime import timedelta
from random import Random

import pytest

from flows import audit
from flows.banding import status_of
from flows.chart import chart_mermaid, chart_svg
from flows.load import load_pack
from flows.mistakes import TomlError
from flows.movement import Held, outlook
from flows.planner import make_plan
from flows.trip import YEARS, Trip
from tests.flows.support import ISLE, PORT, TEXTS, area_status, day, edited

LAST_ROW = '    { outcome = "held", test_day = 5 },\n'


def second_version(start, more=""):
    return edited(
        "[[example]]",
        f"[[rule]]\nfrom = {start}\n{more}\n[[example]]",
        edited("07-01", "07-01\nuntil = 2020-07-31"),
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            edited("test_within", "test_witin"),
            'rule[1].test_witin_days: no such key. Did you mean "test_within_days"?',
        ),
        (
            edited('label = "watch"', 'lable = "watch"'),
            'status.watch.lable: no such key. Did you mean "label"?',
        ),
        (
            edited('outcome = "free"', 'outcome = "fre"'),
            'rule[1].decision[1].outcome: "fre" is not defined. Did you mean "free"?',
        ),
        (
            edited("{ origin =", "{ orign ="),
            'rule[1].decision[1].when: "orign" is not defined. Did you mean "origin"?',
        ),
        (edited(LAST_ROW, ""), 'rule[1].decision: no row gives an outcome for origin = "alarm"'),
        (edited("test_within_days = 3", ""), "rule[1].decision[2].when.test: set test_within_days"),
        (edited('unknown = "alarm"', 'unknown = "calm"'), 'rule[1].unknown: "calm" is lenient'),
        (
            edited('["calm", "watch", "alarm"]', '["alarm", "watch", "calm"]'),
            "rule[1].statuses: a lenient status follows",
        ),
        (edited("under = 150", "under = 50"), 'rule[1].bands[2]: "watch" is unreachable'),
        (edited("under = 50", "under = nan"), "rule[1].bands[1]: a limit must be an ordinary number"),
        (
            edited('"calm", under = 50 }, { status = "watch"', '"watch", under = 50 }, { status = "calm"'),
            "rule[1].bands: they are out of order",
        ),
        (
            edited(', { status = "alarm" }', ""),
            "rule[1].bands: a method needs bands, and the last must have no limit",
        ),
        (second_version("2020-07-31"), "rule[1].until: it overlaps rule[2]"),
        (
            edited("Atlantic/Azores", "atlantic/azore"),
            'timezone: "atlantic/azore" is unknown. Did you mean "Atlantic/Azores"?',
        ),
        (
            edited("day = 10", 'day = "10"'),
            "outcome.held.steps[2].day: Expected a whole number, got text in quotes",
        ),
        (edited('"Come in"', '""'), "outcome.free.headline: this cannot be empty"),
        (edited("[[rule]]", "[rule]"), "double brackets: [[rule]]"),
        (
            edited("method =", 'sources = ["a.csv"]\nmethod ='),
            "rule[1].sources: this key belongs at the top of the file",
        ),
        (
            edited("lenient = true", 'colour = "green"'),
            'status.calm.colour: expected a colour such as "#2e8b57"',
        ),
        (edited("2020-07-01", "1/7/2020"), "Write a date as 2020-07-24"),
        (edited("under = 50", "under = 1,000"), "with no comma"),
        (edited("true", "True"), "true or false, in small letters"),
        (edited('"Isle"', "Isle"), 'Put text in "quotes"'),
        (edited('"Isle"', "“Isle”"), "Use straight quotes"),
        (f"format = 2\n{ISLE}", "format: this version of Pratique reads format 1"),
    ],
    ids=lambda value: value[:30],
)
def test_a_pack_that_could_answer_wrongly_is_refused(text, message):
    with pytest.raises(TomlError, match=re.escape(message)):
        load_pack(text, "isle")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            edited(LAST_ROW, LAST_ROW * 2),
            "rule[1].decision[4]: this row is unreachable, as its travelers all go to row 1 or 2 or 3",
        ),
        (
            second_version("2020-08-03"),
            "rule[1].until: there is a gap, as no rule covers 2020-08-01 to 2020-08-02. Set until = 2020-08-02",
        ),
        (edited(", test_day = 5", ""), "outcome.held.steps[1]: this step never gets a day"),
        (
            edited('outcome = "free"', 'outcome = "free", test_day = 2'),
            'rule[1].decision[1].test_day: no step of "free" uses it',
        ),
        (
            edited('test = "valid"', 'test = "none"'),
            'rule[1].decision: test = "none" gives "free", which is lighter',
        ),
        (
            edited("{authority}", "{autority}"),
            "outcome.held.notes: {autority} would be shown as it stands. It may hold only {authority}",
        ),
        (
            ISLE + '[translation.es]\n"Come on in" = "Pase"',
            'translation.es: the pack has no text "Come on in". Did you mean "Come in"?',
        ),
        (ISLE + '[translation.es]\n"Ask {authority}." = "Pregunte."', "must hold the same {placeholders}"),
        (
            edited('origin = "alarm"', 'origin = "calm"'),
            'example[1].outcome: expected "held", but the table gives "free"',
        ),
        (edited('origin = "alarm"', 'origin = "watch"'), "example[1]: the outcome depends on test"),
        (edited('origin = "alarm"', 'origin = "JP"'), 'example[1].origin: "JP" is not defined'),
        (
            edited("07-20", "07-19"),
            "example[1].dates.quarantine_ends: expected 2020-07-19, but it falls on 2020-07-20",
        ),
        (edited("07-10", "06-10"), "example[1].arrive: no rule is in force on 2020-06-10"),
    ],
    ids=lambda value: value[:30],
)
def test_the_audit_names_the_one_mistake(text, message):
    (mistake,) = audit.mistakes(load_pack(text, "isle"))
    assert message in mistake


def test_a_version_inherits_all_but_its_dates():
    pack = load_pack(second_version("2020-08-01", "test_under_hours = 48"), "isle")
    old, new = pack.rule
    assert (new.decision, new.until, new.test_within_days, new.test_under_hours) == (
        old.decision,
        None,
        None,
        48,
    )
    assert not list(audit.mistakes(pack))


def test_an_inherited_mistake_is_named_once():
    with pytest.raises(TomlError) as caught:
        load_pack(edited('outcome = "free"', 'outcome = "fre"', second_version("2020-08-01")), "isle")
    assert len(caught.value.problems) == 1


def test_a_list_that_will_lapse_is_pointed_out():
    listed = edited('method = "rate"', "") + '[[published]]\nsince = 2020-07-01\nareas.calm = ["JP"]'
    (caution,) = audit.cautions(load_pack(listed, "isle"), day("07-02"))
    assert "will lapse on 2020-07-29" in caution
    assert not list(audit.cautions(load_pack(f"lapse_after_days = 0\n{listed}", "isle"), day("07-02")))


TOKEN = re.compile(r'"[^"\n]*"|[\w.-]+')
ODD = [
    '""',
    "[]",
    "{}",
    "0",
    "-1",
    "3650",
    "1e308",
    "nan",
    "9" * 400,
    "true",
    "0001-01-01",
    "9999-12-31",
    "2099-12-31",
]
MUTANTS = 250


def mutant(text, random):
    """A line lost or repeated, or a word replaced by an odd one or by another of the file's."""
    for _ in range(random.randint(1, 2)):
        if random.random() < 0.3:
            lines = text.splitlines(keepends=True)
            lines[random.randrange(len(lines))] = random.choice(["", random.choice(lines)])
            text = "".join(lines)
        else:
            tokens = list(TOKEN.finditer(text))
            at = random.choice(tokens)
            alike = [token[0] for token in tokens if token[0][0].isalpha() == at[0][0].isalpha()]
            text = text[: at.start()] + random.choice(random.choice([ODD, alike])) + text[at.end() :]
    return text


def exercise(pack, random):
    list(audit.mistakes(pack))
    list(audit.cautions(pack, day("07-24")))
    for rule in pack.rule:
        assert chart_svg(pack, rule).startswith("<svg")
        assert chart_mermaid(pack, rule).startswith("flowchart")
        assert status_of(pack, rule, {"score": random.choice([0, 5, 1e308])}, barred=False) in rule.statuses
        for status in rule.statuses:
            arrive = min(max(rule.start, day("01-01")), day("12-01").replace(year=YEARS[-1]))
            if pack.nearest_rule(arrive) is not rule:
                continue
            view = rule.movement and outlook(pack, rule, rule.movement, [Held(status, arrive)], [], arrive)
            trip = Trip(
                arrive=arrive,
                nights=random.choice([None, 0, 3650]),
                by=random.choice([None, "car", "bus"]),
                test=random.choice([None, "pending", "negative", "negative"]),
                tested=arrive - timedelta(2),
                result_on=random.choice([None, arrive]),
                later_test=random.choice([None, None, "negative", "positive"]),
                later_tested=arrive + timedelta(9),
            )
            made = make_plan(pack, trip, [area_status(status, score=4.96, outlook=view)], arrive)
            assert made.missing or made.headline


@pytest.mark.parametrize("name", ["isle", "port", *sorted(TEXTS)])
def test_a_damaged_pack_is_refused_or_works(name):
    # Long lists of areas and comments would take most of the damage.
    text = re.sub(
        r'(?m)^( +"[A-Z].*|[A-Z][\w-]+ = .*|#.*)\n', "", (TEXTS | {"isle": ISLE, "port": PORT})[name]
    )
    random, loaded = Random(name), []
    for _ in range(MUTANTS):
        with suppress(TomlError):
            loaded.append(load_pack(mutant(text, random), name))
    for pack in loaded:
        exercise(pack, random)
    assert 0 < len(loaded) < MUTANTS
