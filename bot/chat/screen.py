"""The open question or the finished plan, as a reply."""

from datetime import timedelta

from msgspec.structs import replace

from bot.advice.options import quoted
from bot.chat import subscribing
from bot.chat.agenda import Next, next_up
from bot.chat.messages import Choice, Reply
from bot.chat.plan_reply import plan_reply
from bot.chat.questions import QUESTIONS
from bot.chat.recap import recap, recap_line
from bot.chat.state import Answers
from bot.chat.turn import Turn, place_button, rows
from flows.plan import Plan
from flows.trip import TripError, check_trip

KEPT_AFTER_TRIP = timedelta(14)
SHOWN_COUNTIES = 4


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
    cleared = {option: None} | ({} if option == "nights" else {f"{option}_time": None})
    asking = option if answers.pack else ""
    return replace(answers, asking=asking, leave=None if option == "nights" else answers.leave).with_trip(
        **cleared
    )


def settle(turn: Turn) -> Next:
    """What comes next. An answer that cannot be true is dropped, explained and asked again; the rest stand."""
    while True:
        try:
            turn.talk.answers = _with_nights(turn, turn.answers)
            check_trip(turn.answers.trip, turn.say)
            return next_up(turn)
        except TripError as error:
            turn.problem = str(error)
            turn.talk.answers = _without(turn.answers, error.option)


def _navigation(turn: Turn) -> tuple[Choice, ...]:
    say = turn.say
    back = (turn.button(say("Back"), "back"),) if turn.talk.earlier else ()
    return (*back, Choice(say("Start over"), "new")) if turn.answers != Answers() else back


def _question(turn: Turn, up: Next, understood: bool) -> Reply:
    say, question, answers = turn.say, QUESTIONS[up.topic](turn, up), recap(turn)
    buttons = [turn.button(label, up.topic, value) for label, value in question.options]
    change = (turn.button(say("Change"), "change"),) if understood and answers else ()
    if turn.answers.trip.positive:
        turn.remarks.append(say("Your test is positive. Do not travel, and keep away from other people."))
    return Reply(
        kind="question",
        before=(recap_line(answers),) if change else (),
        headline=question.text,
        after=(question.hint,) if question.hint else (),
        choices=tuple(filter(None, (*rows(buttons, question.width), (*change, *_navigation(turn))))),
        answers=answers,
    )


def _other_counties(turn: Turn, plan: Plan) -> list[Choice]:
    used = plan.origin.area if plan.origin and not turn.answers.trip.positive else ""
    spanned = ((place.area, *place.also_in) for place in turn.answers.origins if place.also_in)
    areas = next((areas for areas in spanned if used in areas), ())
    places = filter(None, (turn.app.places.area(area) for area in areas if area != used))
    return [place_button(place.name, "county", place) for place in places][:SHOWN_COUNTIES]


def _plan(turn: Turn, plan: Plan) -> Reply:
    say, answers, trip = turn.say, recap(turn), turn.answers.trip
    alike = [quoted(doubt.text) for doubt in turn.answers.doubts if not trip.positive]
    if alike:
        note = say("Every place called {text} has the same status.", text=say.join(alike))
        plan = replace(plan, reasons=(*plan.reasons, note))
    extras = subscribing.plan_buttons(turn)
    if plan.steps:
        extras.append(turn.button(say("Add to calendar"), "ics"))
    why = (turn.button(say("Why?"), "reasons"),) if plan.origin and not trip.positive else ()
    controls = (*why, turn.button(say("Change"), "change"), Choice(say("Start over"), "new"))
    ends = max((*(step.date for step in plan.steps), trip.leave or trip.arrive or turn.today))
    turn.talk.trip_expires = max(ends + KEPT_AFTER_TRIP, turn.today + timedelta(1))
    reply = plan_reply(plan, say)
    replayed = say("Replaying {date}.", date=say.date(turn.today)) if turn.app.clock.replay else ""
    return replace(
        reply,
        after=(*reply.after, "\n".join(filter(None, (recap_line(answers), replayed)))),
        choices=tuple(filter(None, (*rows(_other_counties(turn, plan), 2), tuple(extras), controls))),
        answers=answers,
    )


def screen(turn: Turn, *, understood: bool = False) -> Reply:
    """`understood`: a whole line was just read, so show what was taken from it."""
    up = settle(turn)
    turn.talk.looked_up = None
    if up.plan:
        subscribing.keep_following(turn)
    reply = _plan(turn, up.plan) if up.plan else _question(turn, up, understood)
    above = tuple(filter(None, (turn.problem, *turn.remarks)))
    # That a rule is not in force comes before anything else.
    before = (*reply.before, *above) if up.plan else (*above, *reply.before)
    return replace(reply, before=before, problem=turn.problem, remarks=tuple(turn.remarks))
