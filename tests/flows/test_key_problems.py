"""A mistake in a key is named, with its mend."""

import re

import pytest

from flows import audit
from flows.mistakes import TomlError
from tests.flows.support import ISLE, PORT, day, edited, port

KINDS = edited("test_within_days = 3", 'test.kinds.pcr = { label = "PCR test", up_to = "3 days" }')
EXAMPLE = PORT + '[[example]]\norigin = "watch"\narrive = 2020-07-20T10:00:00\noutcome = "held"\n'
ANSWERED = EXAMPLE + 'facts = { age = 30, job = "other", shot = "none" }\nleft = 2020-07-18\n'


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (
            PORT,
            '"10 days"',
            '"2 weeks"',
            'fact.shot.bands[1].under: expected a whole number and a unit, such as "72 hours"',
        ),
        (PORT, "tests = false", 'unlisted = "calm"', "unlisted: this key belongs under [[rule]]"),
        (PORT, "tests = false", 'decides = "list"', "Use one of: latest, published."),
        (
            PORT,
            "values = {",
            'values = ["crew"]\n# {',
            "its own entry, as in { crew = … }",
        ),
        (PORT, '"10 days"', "10", "fact.shot.bands[1].under: expected a whole number and a unit"),
        (PORT, '"10 days"', '"2 years"', 'fact.shot.bands[2]: "valid" is unreachable'),
        (PORT, ', under = "10 days"', "", "fact.shot.bands[1]: only the last band has no limit"),
        (
            PORT,
            '"old" }',
            '"old", under = "9 years" }',
            "fact.shot.bands[3]: the last band takes all the rest",
        ),
        (
            PORT,
            'under = "9 months"',
            'under = "9 months", up_to = "1 year"',
            "fact.age.ages[1]: give `under` or",
        ),
        (
            PORT,
            "better.valid",
            "better.vaild",
            'fact.shot.better: "vaild" is not defined. Did you mean "valid"?',
        ),
        (
            PORT,
            'question = "How old',
            'qestion = "How old',
            'fact.age.qestion: no such key. Did you mean "question"?',
        ),
        (PORT, "values = {", "# {", "fact.job: give exactly one of `values`"),
        (PORT, '"Anything else"', "3", "fact.job.values.other: Expected text in quotes"),
        (PORT, "values = {", 'none = "No"\nvalues = {', "fact.job.none: only a date fact"),
        (PORT, "[fact.job]", "[fact.stay]", 'fact.stay: "stay" is built in. Give this fact another name'),
        (
            PORT,
            '{ job = "crew"',
            '{ jobs = "crew"',
            'decision[5].when: "jobs" is not defined. Did you mean "job"?',
        ),
        (
            PORT,
            'job = "crew"',
            'job = "crow"',
            'decision[5].when.job: "crow" is not defined. Did you mean "crew"?',
        ),
        (PORT, 'job = "crew"', "job = true", "decision[5].when.job: name a value of the fact, in quotes"),
        (
            PORT,
            'after = "left"',
            'after = "lef"',
            'steps[2].after: "lef" is not defined. Did you mean "left"?',
        ),
        (PORT, 'after = "shot"', 'after = "age"', 'steps[3].after: "age" is not a date. Use one of: arrival'),
        (PORT, "days = 6", "days = 0", "decision[1].when.origin: set statuses, and history.days above 0"),
        (PORT, "days = 6", "day = 6", 'rule[1].history.day: no such key. Did you mean "days"?'),
        (
            PORT,
            "{ days = 6, connections = 12 }",
            "6",
            "rule[1].history: expected a table, as in { days = … }",
        ),
        (PORT, "= 12", '= "12 hours"', "rule[1].history.connections: Expected true or false or a number"),
        (PORT, "refused = true", 'refused = "yes"', "outcome.barred.refused: Expected true or false"),
        (
            PORT,
            'rates = ["country"]',
            "",
            "rates: this key is required; add it, or set history = { days = 0 }",
        ),
        (PORT, 'unknown = "alarm"', "", "rule[1].unknown: this key is required"),
        (PORT, "history =", 'unlisted = "clam"\nhistory =', 'rule[1].unlisted: "clam" is not defined'),
        (
            PORT,
            "history =",
            'decides = "publish"\nhistory =',
            'rule[1].decides: "publish" is not allowed. Did you mean',
        ),
        (
            PORT,
            "history =",
            "test_within_days = 3\nhistory =",
            "test_within_days: the pack says tests = false",
        ),
        (
            PORT,
            "tests = false",
            'changes_at = "4am"',
            'changes_at: give a time on the 24-hour clock, such as "04:00"',
        ),
        (PORT, "tests = false", "lifted = 2021-01-01", "lifted: expected a table, as in { since = … }"),
        (PORT, "tests = false", "lifted.since = 2020-07-01", "lifted.since: rule[1] is still in force"),
        (PORT, "tests = false", 'checked = "May"', "checked: Expected a date such as"),
        (PORT, "[status]", '[[faq]]\nquestion = "Why?"\n[status]', "faq[1].answer: this key is required"),
        (
            PORT,
            "[status]",
            '[areas]\na = "A"\nb = { nam = "B" }\n[status]',
            'areas.b.nam: no such key. Did you mean "name"?',
        ),
        (
            KINDS,
            ', up_to = "3 days"',
            "",
            'rule[1].test.kinds.pcr: say how recent it must be, such as up_to = "72',
        ),
        (
            KINDS,
            "method =",
            'test.before = "boarding"\nmethod =',
            'rule[1].test.before: "boarding" is not allowed. Use one of',
        ),
        (
            KINDS,
            "method =",
            "test_under_hours = 3\nmethod =",
            "rule[1].test: give this or test_under_hours, not both",
        ),
        (
            KINDS,
            'test = "valid"',
            'test_kind = "lamp"',
            'when.test_kind: "lamp" is not defined. Use one of: pcr',
        ),
        (
            ISLE,
            "test_within_days = 3",
            "[rule.test]",
            "rule[1].test.decision: this key does not belong under [rule.test]",
        ),
        (
            ISLE,
            "method =",
            "short_stay_under_nights = 0.5\nmethod =",
            "nights: 0.5 has a decimal point. Give a whole number, such as 1",
        ),
    ],
    ids=lambda value: value[:20],
)
def test_a_pack_that_could_answer_wrongly_is_refused(text, old, new, message):
    with pytest.raises(TomlError, match=re.escape(message)):
        port(edited(old, new, text))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (edited("by {date}", "by {day}", PORT), "fact.shot.better.valid: {day} would be shown as it stands"),
        (
            PORT + '"Anything els" = "Otro"',
            'the pack has no text "Anything els". Did you mean "Anything else"?',
        ),
        (
            edited(
                "refused = true", 'refused = true\nsteps = [{ kind = "form", day = 1, text = "Go." }]', PORT
            ),
            "outcome.barred.steps: a refused traveler never arrives",
        ),
        (EXAMPLE, "example[1]: the outcome depends on facts.job and facts.age and facts.shot"),
        (
            edited('job = "other"', "jb = 1", ANSWERED),
            'example[1].facts.jb: Port\'s rule has no such fact. Did you mean "job"?',
        ),
        (edited("age = 30", "age = 3.5", ANSWERED), "example[1].facts.age: Age: give whole years"),
        (ANSWERED + "depart = 3", "example[1].depart: give a date such as"),
        (ANSWERED + 'via = ["JP"]', 'example[1].via: "JP" is neither a status nor one place'),
        (ANSWERED + 'via = "alarm"', 'example[1].outcome: expected "held", but the table gives "barred"'),
        (
            ANSWERED + "dates.form = [2020-07-17, 2020-07-18]",
            "dates.form: expected 2020-07-18, but it falls on 2020-07-17",
        ),
        (edited("07-18", "07-01", ANSWERED), 'expected "held", but the table gives "free"'),
    ],
    ids=lambda value: value[-20:],
)
def test_the_audit_names_the_one_mistake(text, message):
    (mistake,) = audit.mistakes(port(text))
    assert message in mistake


def test_a_sound_pack_has_no_finding_and_an_idle_fact_is_pointed_out():
    assert not [*audit.mistakes(port(ANSWERED)), *audit.cautions(port(ANSWERED), day("07-01"))]
    (caution,) = audit.cautions(port(edited('job = "crew"', 'age = "child"', PORT)), day("07-01"))
    assert caution.startswith("fact.job: it is never asked")


def test_a_list_that_leaves_an_earlier_ones_areas_standing_is_pointed_out():
    text = "lapse_after_days = 0\n" + edited("history =", 'unlisted = "calm"\nhistory =', PORT)
    for since, area in (("07-01", "SE"), ("07-08", "RS")):
        text += f'[[published]]\nsince = 2020-{since}\nareas.alarm = ["{area}"]\n'
    (caution,) = audit.cautions(port(text), day("07-01"))
    assert caution.startswith("published[2]: areas that it leaves out, such as SE, keep")
    assert not list(audit.cautions(port(f'{text}unlisted = "calm"'), day("07-01")))
