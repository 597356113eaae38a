"""One answer changed, together with whatever hangs on it."""

from datetime import date, timedelta

from msgspec.structs import replace

from bot.chat.state import Answers
from bot.chat.turn import Turn
from bot.reading.dates import Moment
from bot.reading.shifts import Shift


def with_date(answers: Answers, topic: str, moments: tuple[Moment, ...]) -> Answers:
    """Sets `arrive`, `tested` or (as `nights`) the day of leaving. An uncertain date becomes that question's choices."""
    if not moments:
        return answers
    readings = {key: days for key, days in answers.readings.items() if key != topic}
    day, clock = moments[0] if len(moments) == 1 else (None, None)
    if day is None:
        readings[topic] = tuple(moment.day for moment in moments)
    answers = replace(answers, readings=readings)
    if topic == "nights":
        return replace(answers, leave=day).with_trip(nights=None, resident=False)
    return answers.with_trip(**{topic: day, f"{topic}_time": clock})


def with_stay(answers: Answers, stay: int | str) -> Answers:
    resident = stay == "resident"
    return replace(answers, leave=None).with_trip(nights=None if resident else stay, resident=resident)


def with_shift(answers: Answers, shift: Shift) -> Answers:
    """An answer that is not held cannot be moved, and is still asked for."""
    trip = answers.trip
    if shift.arrival and trip.arrive:
        return answers.with_trip(arrive=trip.arrive + timedelta(shift.arrival), arrive_time=None)
    if shift.nights and trip.nights is not None:
        return with_stay(answers, trip.nights + shift.nights)
    return without_answer(answers, "nights") if shift.nights and not trip.resident else answers


def with_test(answers: Answers, test: str | None, kind: str | None) -> Answers:
    """An unclear result undoes the earlier one, so that it is asked for again."""
    if test is None:
        return answers.with_trip(test_kind=kind) if kind else answers
    if test == "none":
        return answers.with_trip(test=test, test_kind="pcr", tested=None, tested_time=None, result_on=None)
    if kind == "pcr" and answers.trip.test_kind != kind:  # Another test, so another swab.
        answers = answers.with_trip(tested=None, tested_time=None, result_on=None)
    return answers.with_trip(
        test=None if test == "unclear" else test, test_kind=kind or answers.trip.test_kind
    )


def with_negative_result(answers: Answers, swab: date, today: date) -> Answers:
    """A result reported today: the swab's date tells which test it is."""
    trip = answers.trip
    arrive = trip.arrive or today
    if swab > arrive or (swab == arrive and trip.test != "pending"):
        return answers.with_trip(later_test="negative", later_tested=swab)
    late = today if today >= max(arrive, swab) else None
    return answers.with_trip(test="negative", test_kind="pcr", tested=swab, tested_time=None, result_on=late)


def without_answer(answers: Answers, topic: str) -> Answers:
    if topic == "from":
        return replace(answers, origins=(), doubts=(), via=())
    if topic == "nights":
        return replace(answers, leave=None).with_trip(nights=None, resident=False)
    return answers.with_trip(**{topic: None}) if topic in ("arrive", "by", "test", "tested") else answers


def still_positive(turn: Turn, answers: Answers) -> Answers:
    say = turn.say
    turn.remarks.append(say("Your positive result still stands. If it was a mistake, tap Change."))
    return answers
