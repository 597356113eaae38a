"""The open question or the finished plan, as a reply."""

from datetime import timedelta

from msgspec.structs import replace

from bot.advice.journey import plan_for, with_left_placed
from bot.advice.options import quoted
from bot.advice.party import MAX_TRAVELERS, travelers
from bot.advice.place_wording import other_counties
from bot.chat import origins, subscribing
from bot.chat.agenda import LIFTED, SHARED_TOPICS, Next, next_up
from bot.chat.messages import MAX_CHOICE_BYTES, Choice, Reply
from bot.chat.plan_reply import party_reply
from bot.chat.questions import Options, is_topic, question_for
from bot.chat.recap import recap, recap_line
from bot.chat.state import Answers
from bot.chat.turn import Turn, place_button, rows
from flows.pack import ISOLATION
from flows.plan import Plan
from flows.trip import Trip, TripError, check_trip
from flows.voice import N_
from flows.wording import lifted_notice, look_back

KEPT_AFTER_TRIP = timedelta(14)
SHOWN_COUNTIES = 4
ILLNESS = N_("Anyone who is ill or may be infected should ask a clinician before traveling.")
FOR_ONE = N_("This answer is for you. For someone else, type “add a traveler”.")


def _with_nights(turn: Turn, answers: Answers) -> Answers:
    arrive, say = answers.trip.arrive, turn.say
    if answers.leave is None or arrive is None:
        return answers
    if answers.trip.nights is not None:
        # The arrival may have moved, with or without the return: the longer stay is the stricter.
        return answers.with_trip(nights=max(answers.trip.nights, (answers.leave - arrive).days))
    if answers.leave < arrive:
        raise TripError(
            "nights", say("You cannot leave before you arrive. Type a number of nights, such as 7.")
        )
    return answers.with_trip(nights=(answers.leave - arrive).days)


def _without(answers: Answers, option: str) -> Answers:
    if option == "result_on":
        return answers.with_trip(result_on=None, test=None)
    if option == "later_tested":
        return answers.with_trip(later_test=None, later_tested=None)
    if option.startswith("fact."):
        return replace(answers, trip=answers.trip.with_fact(option.removeprefix("fact."), None))
    cleared = {field: None for field in (option, f"{option}_time") if field in Trip.__struct_fields__}
    asking, leave = option if answers.pack else "", None if option == "nights" else answers.leave
    return replace(answers, asking=asking, leave=leave).with_trip(**cleared)


def _settle_one(turn: Turn) -> Next:
    say, talk = turn.say, turn.talk
    if pack := origins.successor(turn):
        talk.answers = origins.with_destination(turn, turn.answers, pack).after(turn.answers)
        turn.remarks.append(say("The rule in force on that date is “{name}”.", name=turn.pack_name(pack)))
    if talk.answers.asking and not is_topic(turn, talk.answers.asking):  # The pack has been edited.
        talk.answers = replace(talk.answers, asking="")
    while True:
        try:
            talk.answers = _with_nights(turn, turn.answers)
            check_trip(turn.answers.trip, turn.say)
            talk.answers = replace(talk.answers, trip=with_left_placed(turn.app, turn.answers.journey))
            up = next_up(turn)
        except TripError as error:
            turn.problem = str(error)
            talk.answers = _without(turn.answers, error.option)
            continue
        if not up.passed:
            return up
        # The last day was theirs; any that is asked for next is another place's.
        answers = talk.answers
        talk.answers = replace(
            answers.with_trip(left=None),
            origins=tuple(place for place in answers.origins if place not in up.passed),
            doubts=tuple(doubt for doubt in answers.doubts if not {*doubt.places[:1]} & {*up.passed}),
            passed=tuple(dict.fromkeys((*answers.passed, *up.passed))),
        )
        values = {"places": turn.names(up.passed), "span": look_back(turn.rule, say)}
        turn.remarks.append(
            say("You left {places} over {span} before arrival, so that does not count.", **values)
        )


def settle(turn: Turn) -> Next:
    """What comes next, for any traveler. An answer that cannot be true is dropped, explained and asked again."""
    up, first = _settle_one(turn), turn.answers.traveler
    for number in (*turn.answers.companions, first) if turn.answers.companions else ():
        if up.plan:
            turn.talk.answers = turn.answers.turned_to(number)
            up = _settle_one(turn)
    return up


def party_plans(turn: Turn) -> dict[int, Plan]:
    return {number: plan_for(turn.app, journey, turn.say) for number, journey in turn.answers.party.items()}


def _is_past(turn: Turn) -> bool:
    return turn.answers.looking_back is not None and turn.day < turn.app.clock.today() - KEPT_AFTER_TRIP


def can_follow(turn: Turn, plans: dict[int, Plan]) -> bool:
    going = any(plan.outcome != ISOLATION and not plan.refused for plan in plans.values())
    return going and not _is_past(turn)


def _old_dates(turn: Turn) -> dict[str, str]:
    say, rule = turn.say, turn.rule
    return {"start": say.date(rule.start), "end": say.date(rule.until or turn.today)}


def old_rule_note(turn: Turn) -> str:
    say = turn.say
    if not turn.answers.looking_back:
        return ""
    return say("No longer in force. This is the old rule of {start} to {end}.", **_old_dates(turn))


def _navigation(turn: Turn) -> tuple[Choice, ...]:
    say = turn.say
    back = (turn.button(say("Back"), "back"),) if turn.talk.earlier else ()
    return (*back, Choice(say("Start over"), "new")) if turn.answers != Answers() else back


def _option_buttons(turn: Turn, topic: str, options: Options) -> list[Choice]:
    """An answer too long for a button's data goes by its place in the list."""
    named = (turn.button(label, topic, value) for label, value in options)
    return [
        one if len(one.data.encode()) <= MAX_CHOICE_BYTES else turn.button(one.label, "option", str(at))
        for at, one in enumerate(named)
    ]


def _question(turn: Turn, up: Next, understood: bool) -> Reply:
    say, question, answers = turn.say, question_for(turn, up), recap(turn)
    buttons, headline = _option_buttons(turn, up.topic, question.options), question.text
    if up.topic == LIFTED:
        buttons, understood = [turn.button(say("See the old rule"), "old")], False
    elif turn.answers.companions and up.topic not in SHARED_TOPICS:
        headline = say.labelled(travelers([turn.answers.traveler], say), headline)
    change = (turn.button(say("Change"), "change"),) if understood and answers else ()
    if turn.positive:
        turn.remarks.append(say("Your test is positive. Do not travel, and keep away from other people."))
    if old := old_rule_note(turn):
        turn.remarks.insert(0, old)
    return Reply(
        kind="question",
        before=(recap_line(turn),) if change else (),
        headline=headline,
        after=(question.hint,) if question.hint else (),
        choices=tuple(filter(None, (*rows(buttons, question.width), (*change, *_navigation(turn))))),
        hint_first=question.hint_first,
        answers=answers,
    )


def _other_counties(turn: Turn, plan: Plan) -> list[Choice]:
    used = plan.origin.area if plan.origin and not turn.positive else ""
    counties = other_counties(turn.app, turn.answers.origins, used)[:SHOWN_COUNTIES]
    return [place_button(county.name, "county", county) for county in counties]


def _plan_buttons(turn: Turn, plans: dict[int, Plan]) -> tuple[tuple[Choice, ...], ...]:
    say, own, extras = turn.say, plans[turn.answers.traveler], []
    if turn.can_subscribe and can_follow(turn, plans) and not turn.talk.to_follow:
        extras.append(turn.button(say("Follow this trip"), "follow"))
    if turn.talk.calendar or (any(plan.steps for plan in plans.values()) and not _is_past(turn)):
        extras.append(
            turn.button(say("Update calendar") if turn.talk.calendar else say("Add to calendar"), "ics")
        )
    if len(plans) < MAX_TRAVELERS and not turn.pack.rates_destination:
        extras.append(turn.button(say("Add a traveler"), "add"))
    if turn.pack.faq:
        extras.append(turn.button(say("Common questions"), "faq"))
    why = (turn.button(say("Why?"), "reasons"),) if own.origin and own.outcome != ISOLATION else ()
    controls = (*why, turn.button(say("Change"), "change"), Choice(say("Start over"), "new"))
    return (*rows(_other_counties(turn, own), 2), *rows(extras, 2), controls)


def _plan(turn: Turn) -> Reply:
    say, answers, trip, plans = turn.say, recap(turn), turn.answers.trip, party_plans(turn)
    own_status = turn.rule.asks_origin and not turn.positive
    if alike := [quoted(doubt.text) for doubt in turn.answers.doubts if own_status]:
        note = say("Every place called {text} has the same status.", text=say.join(alike))
        plans = {number: replace(plan, reasons=(*plan.reasons, note)) for number, plan in plans.items()}
    if turn.talk.ill and not turn.positive and say(ILLNESS) not in turn.remarks:
        plans = {
            number: replace(one, warnings=(say(ILLNESS), *one.warnings)) for number, one in plans.items()
        }
    if trip.facts and len(plans) == 1 and not turn.positive:  # One's age or vaccine does not clear a family.
        plans = {n: replace(one, warnings=(*one.warnings, say(FOR_ONE))) for n, one in plans.items()}
    days = (step.date for plan in plans.values() for step in plan.steps)
    ends = max((*days, trip.leave or trip.arrive or turn.today))
    turn.talk.trip_expires = max(ends + KEPT_AFTER_TRIP, turn.app.clock.today() + timedelta(1))
    if turn.answers.looking_back:
        below = say("Below is the rule of {start} to {end}.", **_old_dates(turn))
        notice = say.space.join((lifted_notice(turn.pack, say), below))
        plans = {number: replace(plan, notice=plan.notice or notice) for number, plan in plans.items()}
    reply = party_reply(turn.pack, plans, say)
    replayed = (
        say("Replaying {date}.", date=say.date(turn.app.clock.today())) if turn.app.clock.replay else ""
    )
    return replace(
        reply,
        after=(*reply.after, "\n".join(filter(None, (recap_line(turn), replayed)))),
        choices=_plan_buttons(turn, plans),
        followed=turn.talk.to_follow,
        answers=answers,
    )


def screen(turn: Turn, *, understood: bool = False) -> Reply:
    """`understood`: a whole line was just read, so show what was taken from it."""
    up = settle(turn)
    turn.talk.looked_up = None
    subscribing.keep_following(turn, finished=up.plan is not None)
    reply = _plan(turn) if up.plan else _question(turn, up, understood)
    above = tuple(filter(None, (turn.problem, *turn.remarks)))
    # That a rule is not in force comes before anything else.
    before = (*reply.before, *above) if up.plan else (*above, *reply.before)
    return replace(reply, before=before, problem=turn.problem, remarks=tuple(turn.remarks))
