"""One answer changed, together with whatever hangs on it."""

from datetime import date

from msgspec.structs import replace

from bot.chat.state import Answers
from bot.chat.turn import Turn
from bot.reading.dates import Moment


def with_date(answers: Answers, topic: str, moments: tuple[Moment, ...]) -> Answers:
    """Sets a date, or (as `nights`) the day of leaving. An uncertain date becomes that question's choices."""
    if not moments:
        return answers
    readings = {key: days for key, days in answers.readings.items() if key != topic}
    day, clock = moments[0] if len(moments) == 1 else (None, None)
    if day is None:
        readings[topic] = tuple(moment.day for moment in moments)
    answers = replace(answers, readings=readings)
    if topic == "nights":
        return replace(answers, leave=day).with_trip(nights=None, resident=False)
    if topic == "arrive" and answers.trip.arrive not in (None, day):  # The departure moves with it.
        answers = answers.with_trip(depart=None, depart_time=None)
    if topic.startswith("fact."):
        return replace(
            answers, trip=answers.trip.with_fact(topic.removeprefix("fact."), str(day) if day else None)
        )
    return answers.with_trip(**{topic: day}, **({} if topic == "left" else {f"{topic}_time": clock}))


def with_stay(answers: Answers, stay: int | str) -> Answers:
    resident = stay == "resident"
    return replace(answers, leave=None).with_trip(nights=None if resident else stay, resident=resident)


def with_more_nights(answers: Answers, more: int) -> Answers:
    """A stay that is not held cannot be lengthened, and is still asked for."""
    if more and answers.trip.nights is not None:
        return with_stay(answers, answers.trip.nights + more)
    return without_answer(answers, "nights") if more and not answers.trip.resident else answers


def with_test(answers: Answers, test: str | None, kind: str | None) -> Answers:
    """An unclear result undoes the earlier one, so that it is asked for again."""
    if test is None:
        return answers.with_trip(test_kind=kind) if kind else answers
    # Another test has another swab.
    if test == "none" or (kind and answers.trip.test_kind not in (None, kind) and answers.trip.test):
        answers = answers.with_trip(
            test_kind=Answers().trip.test_kind, tested=None, tested_time=None, result_on=None
        )
    kind = answers.trip.test_kind if test == "none" else kind or answers.trip.test_kind
    return answers.with_trip(test=None if test == "unclear" else test, test_kind=kind)


def with_negative_result(answers: Answers, swab: date, today: date) -> Answers:
    """A result reported today: the swab's date tells which test it is."""
    trip = answers.trip
    arrive = trip.arrive or today
    if swab > arrive or (swab == arrive and trip.test != "pending"):
        return answers.with_trip(later_test="negative", later_tested=swab)
    kind = trip.test_kind if trip.test == "pending" else Answers().trip.test_kind
    late = today if today >= max(arrive, swab) else None
    return answers.with_trip(test="negative", test_kind=kind, tested=swab, tested_time=None, result_on=late)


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
