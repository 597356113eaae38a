"""One answer changed, together with whatever hangs on it."""

from msgspec.structs import replace

from bot.chat.agenda import Next
from bot.chat.state import Answers
from bot.chat.turn import NotUnderstoodError, Turn
from bot.reading.moment import Moments
from bot.reading.statement import Statement

RESULT_TOPICS = ("result", "later_test", "swab", "later_tested")


def with_date(answers: Answers, topic: str, moments: Moments) -> Answers:
    """Sets a date, or (as `nights`) the day of leaving. An uncertain date becomes that question's choices."""
    if not moments:
        return answers
    day, clock = moments[0] if len(moments) == 1 else (None, None)
    readings = {key: days for key, days in answers.readings.items() if key != topic}
    answers = replace(
        answers, readings=readings if day else readings | {topic: tuple(m.day for m in moments)}
    )
    if topic == "nights":
        return replace(answers, leave=day).with_trip(nights=None, resident=False)
    if topic.startswith("fact."):
        return replace(
            answers, trip=answers.trip.with_fact(topic.partition(".")[2], str(day) if day else None)
        )
    if topic == "arrive" and answers.trip.arrive not in (None, day):  # The departure moves with it.
        answers = answers.with_trip(depart=None, depart_time=None)
    return answers.with_trip(**{topic: day}, **({} if topic == "left" else {f"{topic}_time": clock}))


def with_stay(answers: Answers, stay: int | str | None, more: int = 0) -> Answers:
    """A stay that is unclear, or is lengthened before it is known, is asked for."""
    if more and not answers.trip.resident:
        stay = "unclear" if answers.trip.nights is None else answers.trip.nights + more
    if stay is None:
        return answers
    nights = stay if isinstance(stay, int) else None
    return replace(answers, leave=None).with_trip(nights=nights, resident=stay == "resident")


def with_test(answers: Answers, test: str | None, kind: str | None = None) -> Answers:
    """An unclear result undoes the earlier one, so that it is asked for again. Another test has another swab."""
    if test == "none" or (test and kind and answers.trip.test_kind not in (None, kind)):
        answers = answers.with_trip(test_kind=None, tested=None, tested_time=None, result_on=None)
    result = None if test == "unclear" else test or answers.trip.test
    return answers.with_trip(
        test=result, test_kind=None if test == "none" else kind or answers.trip.test_kind
    )


def with_news_of_tests(turn: Turn, answers: Answers, up: Next, said: Statement) -> Answers:
    say, trip, test = turn.say, answers.trip, said.test
    contradicts = trip.positive and test not in (None, "positive")
    if contradicts and not (said.marked("corrects") or up.topic in ("test", "later_test")):
        turn.remarks.append(say("Your positive result still stands. If it was a mistake, tap Change."))
        return answers
    if contradicts or (test and up.topic == "later_test"):
        answers = answers.with_trip(later_test=None, later_tested=None)
    after = trip.arrive and any(day > trip.arrive for day, _ in said.tested)
    landed = (
        not up.topic and trip.arrive and (trip.arrive < turn.today or (after and said.marked("supposed")))
    )
    unsettled = said.marked("positive") and test != "positive"
    if (landed or up.topic in RESULT_TOPICS) and not said.arrive:
        test = test or ("negative" if up.topic in ("swab", "later_tested") and said.tested else None)
        awaited = said.result_on and trip.test == "pending"
        if test == "positive" or after or up.topic or (test == "negative" and not awaited):
            return _since_landing(turn, answers, said, "unclear" if unsettled else test)
    if (said.tested or said.result_on) and test in (None, "unclear") and not unsettled:
        test = "unclear" if trip.test == "none" or (test and up.topic != "tested") else None
    answers = with_date(with_test(answers, test, said.test_kind), "tested", said.tested)
    if said.result_on:  # Of several readings, the latest result is the strictest.
        answers = answers.with_trip(result_on=max(one.day for one in said.result_on))
    return replace(answers, asking="test") if unsettled else answers


def _since_landing(turn: Turn, answers: Answers, said: Statement, test: str | None) -> Answers:
    """News of a later test must not overwrite the one taken before: the swab's date tells which it is."""
    say, trip, today = turn.say, answers.trip, turn.today
    days = tuple(day for day, _ in said.tested if day <= today or said.marked("supposed"))
    arrive, swab = trip.arrive or today, days[0] if len(days) == 1 else None
    if test == "positive":
        return answers.with_trip(later_test=test, later_tested=swab if swab and swab > arrive else None)
    if said.test_kind not in (None, *(turn.rule.test_kinds or ["pcr"])):
        raise NotUnderstoodError(say("That kind of test does not count under this rule."))
    if test != "negative":
        return replace(answers, asking="result") if test == "unclear" else answers
    if swab is None:
        return replace(answers, asking="swab", readings={"swab": days} if days else {})
    if swab > arrive or (swab == arrive and trip.test != "pending"):
        return replace(answers, readings={}).with_trip(later_test=test, later_tested=swab)
    answers = with_test(replace(answers, readings={}), test, said.test_kind)
    return answers.with_trip(tested=swab, tested_time=None, result_on=today if today >= arrive else None)


def without_answer(answers: Answers, topic: str) -> Answers:
    if topic == "from":
        return replace(answers, origins=(), doubts=(), via=())
    if topic == "nights":
        return with_stay(answers, "unclear")
    return answers.with_trip(**{topic: None}) if topic in ("arrive", "by", "test", "tested") else answers
