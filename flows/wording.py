"""A rule's own figures in words, for every channel that asks about them."""

from datetime import date

from flows.area_status import AreaStatus, not_in_force
from flows.duration import Limit
from flows.pack import Pack, Rule
from flows.swab import before_departure
from flows.voice import N_, Voice

PCR_TEST = N_("PCR test")
ANTIGEN_TEST = N_("antigen test")


def length(amount: int, unit: str, say: Voice) -> str:
    if unit == "hour":
        return say.plural("{count} hour", "{count} hours", amount)
    if unit == "day":
        return say.plural("{count} day", "{count} days", amount)
    if unit == "month":
        return say.plural("{count} month", "{count} months", amount)
    return say.plural("{count} year", "{count} years", amount)


def within(limit: Limit, say: Voice) -> str:
    span = length(limit.amount, limit.unit, say)
    return say("at most {span}", span=span) if limit.inclusive else say("under {span}", span=span)


def beyond(limit: Limit, say: Voice) -> str:
    span = length(limit.amount, limit.unit, say)
    return say("over {span}", span=span) if limit.inclusive else say("{span} or more", span=span)


def either(items: list[str], say: Voice) -> str:
    text, *others = items
    for other in others:
        text = say("{one} or {other}", one=text, other=other)
    return text


def both(actions: list[str], say: Voice) -> str:
    """With commas alone, they could be read as alternatives."""
    text, *others = actions
    for other in others:
        text = say("{one}, and also {other}", one=text, other=other)
    return text


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]


def look_back(rule: Rule, say: Voice) -> str:
    return length(rule.history.days, "day", say)


def origin_question(pack: Pack, rule: Rule, say: Voice) -> str:
    if pack.rates_destination:
        return say("Which county or town in {place}?", place=say.of(pack, pack.name))
    if not rule.asks_origin:
        return say("Where do you leave from?")
    return say("Where will you have stayed in the {span} before you arrive?", span=look_back(rule, say))


def connections_note(pack: Pack, rule: Rule, say: Voice) -> str:
    history = rule.history
    if pack.rates_destination or not rule.asks_origin:
        return ""
    if history.connections is False:
        counted = say("Connections do not count.")
    elif history.connections is True or not history.connections:
        counted = say("Connections count too.")
    else:
        counted = say("A connection of over {hours} hours counts too.", hours=f"{history.connections:g}")
    return say.space.join(filter(None, (counted, say.of(pack, history.note))))


def left_question(pack: Pack, origin: AreaStatus | None, say: Voice) -> str:
    if origin is None or not origin.name:
        return say("What is your last day there?")
    return say(
        "What is your last day in {place}, or anywhere else that is {status}?",
        place=origin.name,
        status=say.status(pack, origin.status),
    )


def kind_label(pack: Pack, rule: Rule, kind: str | None, say: Voice) -> str:
    """With no `kind`, all that the rule accepts."""
    if kind is None:
        return either([kind_label(pack, rule, one, say) for one in rule.test_kinds] or [say("test")], say)
    versions = (one.test_kinds[kind].label for one in (rule, *pack.rule) if kind in one.test_kinds)
    label = next(versions, {"pcr": PCR_TEST, "antigen": ANTIGEN_TEST}.get(kind, kind))
    own = say.of(pack, label)
    return say(label) if own == label and label in (PCR_TEST, ANTIGEN_TEST) else own


def before_event(rule: Rule, span: str, say: Voice) -> str:
    if before_departure(rule):
        return say("{span} before departure", span=span)
    return say("{span} before arrival", span=span)


def swab_window(rule: Rule, kind: str | None, say: Voice) -> str:
    """With no `kind`, the shortest."""
    limits = [one.limit for name, one in rule.test_kinds.items() if one.limit and kind in (None, name)]
    return before_event(rule, within(min(limits, key=lambda one: one.rank), say), say) if limits else ""


def whom_to_ask(pack: Pack, say: Voice) -> str:
    authority = say.of(pack, pack.authority)
    if not pack.contact:
        return authority
    return say("{authority} ({contact})", authority=authority, contact=say.of(pack, pack.contact))


def lifted_notice(pack: Pack, say: Voice) -> str:
    if pack.lifted is None:
        return ""
    values = {"destination": say.of(pack, pack.name), "date": say.date(pack.lifted.since)}
    parts = (
        say("Not in force: {destination}'s rule is lifted from {date}.", **values),
        say.of(pack, pack.lifted.text),
        say("For any other entry rule, ask {authority}.", authority=whom_to_ask(pack, say)),
    )
    return say.space.join(filter(None, parts))


def notice(pack: Pack, day: date, say: Voice) -> str:
    """What goes before a rule that is shown for a day that it does not cover; otherwise nothing."""
    rule = pack.nearest_rule(day)
    if not pack.lifted_on(day) or rule.until is None:
        return not_in_force(pack, day, say)
    shown = say(
        "Below is the rule of {start} to {end}.", start=say.date(rule.start), end=say.date(rule.until)
    )
    return say.space.join((lifted_notice(pack, say), shown))


def checked_note(pack: Pack, rule: Rule, say: Voice) -> str:
    if pack.checked is None or rule.until:
        return ""
    return say("Rule last checked against its source on {date}.", date=say.date(pack.checked))
