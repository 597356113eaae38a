"""A traveler's question is answered, and then the open one is put again. No answer changes."""

from collections.abc import Callable, Iterable
from functools import partial

from msgspec.structs import replace

from bot.advice import rule_answers
from bot.advice.faq import Found, find_faq
from bot.advice.journey import Journey
from bot.advice.party import all_free, travelers
from bot.alerts.followed_trips import trips
from bot.chat import answering, lines, lookups, origins, proposals
from bot.chat.agenda import LIFTED, Next
from bot.chat.messages import Choice, Reply
from bot.chat.plan_reply import party_reply
from bot.chat.questions import UNSURE, question_for
from bot.chat.recap import differences, recap_line
from bot.chat.screen import FOR_ONE, old_rule_note, party_plans, screen, settle
from bot.chat.state import Answers, Proposal
from bot.chat.turn import Turn, rows
from bot.reading.question import Question
from data.places import Lookup
from flows.area_status import not_in_force
from flows.pack import Pack
from flows.plan import Plan
from flows.wording import lifted_notice, whom_to_ask


def _said(turn: Turn, said: list[str]) -> list[Reply]:
    return [turn.note("\n".join(filter(None, said)))] if said else []


def _of_each(turn: Turn, word: Callable[[Journey, Plan], list[str]]) -> list[str]:
    """From each traveler's plan, once there is one."""
    say, party = turn.say, turn.answers.party
    if not settle(turn).plan:
        return [say("That depends on your answers. I will tell you as soon as I have them.")]
    alike: dict[str, list[int]] = {}
    for number, plan in party_plans(turn).items():
        alike.setdefault("\n".join(filter(None, word(party[number], plan))), []).append(number)
    if len(alike) == 1:
        return list(alike)
    return ["\n\n".join(say.labelled(travelers(numbers, say), text) for text, numbers in alike.items())]


def _free(turn: Turn, *, with_better: bool) -> list[Reply]:
    plans = [*party_plans(turn).values()] if turn.answers.companions and settle(turn).plan else []
    said = _of_each(turn, lambda _, plan: rule_answers.release(plan, turn.say, with_better=with_better))
    return [turn.note(*said, headline=all_free(turn.pack, plans, turn.say) if plans else "")]


def _test_needed(turn: Turn) -> list[str]:
    """It can often be told while the test is still being asked about."""
    word, journey = partial(rule_answers.test_needed, turn.app, say=turn.say), turn.answers.journey
    plan = rule_answers.untested_plan(turn.app, journey, turn.say) if settle(turn).topic == "test" else None
    if plan and not plan.missing:
        return word(journey, plan)
    return _of_each(turn, word)


def _by_answer(turn: Turn, up: Next) -> tuple[str, str]:
    """The question that a what-if leaves open, and what each of its buttons would give."""
    say, question = turn.say, question_for(turn, up)
    outcomes: dict[str, list[str]] = {}
    for label, value in question.options:
        trial = turn.supposing(answering.answer(turn, up, value) or turn.answers)
        if value != UNSURE and settle(trial).plan:
            outcomes.setdefault(party_reply(trial.pack, party_plans(trial), say).headline, []).append(label)
    listed = "\n".join(f"• {say.labelled(say.join(labels), outcome)}" for outcome, labels in outcomes.items())
    return say("That turns on one more answer: {question}", question=question.text), listed


def _what_if(turn: Turn, question: Question) -> list[Reply]:
    say, answers = turn.say, lines.supposed(turn, question)
    if answers is None or not (changes := differences(turn, answers)):
        return []
    trial = turn.supposing(answers.after(turn.answers))
    if answers.pack and trial.positive and not turn.positive:
        return _said(turn, rule_answers.if_positive(turn.app, answers.journey, say))
    up, held = settle(trial), settle(turn).plan
    if trial.problem:
        return [turn.note(trial.problem)]
    if up.plan:
        reply = party_reply(trial.pack, party_plans(trial), say)
    elif up.topic == LIFTED:
        reply = turn.note(lifted_notice(trial.pack, say))
    else:
        reply = turn.note(*_by_answer(trial, up))
    unchanged = say("Nothing is changed.")
    if held and not answers.companions:
        unchanged = say("Your own plan is unchanged: {outcome}.", outcome=held.headline)
    adopt = proposals.offer(turn, Proposal(answers, supposed=True), say("Make this my plan"))
    before = ("\n".join((say("Only a what-if:"), *changes)), *reply.before)
    return [
        Reply(before=before, headline=reply.headline, after=(*reply.after, unchanged), choices=((adopt,),))
    ]


def _packs(turn: Turn) -> list[Pack]:
    in_force = [pack for pack in turn.app.packs.all() if pack.in_force(turn.day)]
    return [turn.pack] if turn.answers.pack else in_force


def _review(turn: Turn, _: Question) -> list[Reply]:
    return _said(turn, rule_answers.reviews(_packs(turn), turn.today, turn.say))


def _places_with_status(turn: Turn, question: Question) -> list[Reply]:
    app, say, day = turn.app, turn.say, turn.day
    lists = [
        rule_answers.places_with(app, pack, status, day, question.level, say)
        for pack in _packs(turn)
        if turn.answers.pack or not question.level or question.level in pack.rates
        for status in rule_answers.statuses_meant(pack, day, question.text, question.lenient, say)
    ]
    return [turn.note(*lists)] if lists else []


def _place_status(turn: Turn, question: Question) -> list[Reply]:
    show = lookups.status_for_trip if turn.answers.pack else lookups.brief_status

    def within(text: str, lookup: Lookup) -> Lookup:
        visited = turn.answers.pack and turn.pack.rates_destination and not lookup.match
        inside = origins.find_within(turn, text, turn.pack.area) if visited else lookup
        return inside if inside.match else lookup

    return [
        reply
        for text, lookup in question.places[: lookups.SHOWN_AT_ONCE]
        for reply in lookups.with_place(turn, "status", text, show, within(text, lookup))
    ]


def _faq_buttons(turn: Turn, numbers: Iterable[int]) -> tuple[tuple[Choice, ...], ...]:
    say, pack = turn.say, turn.pack
    return rows([turn.button(say.of(pack, pack.faq[at].question), "faq", str(at)) for at in numbers], 1)


def _faq_entry(turn: Turn, at: int) -> list[Reply]:
    say, pack = turn.say, turn.pack
    text = say.of(pack, pack.faq[at].answer, authority=say.of(pack, pack.authority))
    return [turn.note(text, headline=say.of(pack, pack.faq[at].question))]


def _from_the_rule(turn: Turn, question: Question) -> list[Reply]:
    app, say, journey = turn.app, turn.say, turn.answers.journey
    match question.topic:
        case "free" | "plan" | "what_if":  # A what-if that changes nothing is the plan.
            return _free(turn, with_better=question.topic != "free")
        case "test_needed":
            return _said(turn, _test_needed(turn))
        case "test_age" | "test_kind":
            return _said(turn, rule_answers.which_test(app, journey, turn.day, say))
        case "if_positive":
            return _said(turn, rule_answers.if_positive(app, journey, say))
        case "contact":
            return [turn.note(say("Ask {authority}.", authority=whom_to_ask(turn.pack, say)))]
        case "reasons":
            return _said(turn, _of_each(turn, lambda _, plan: [*plan.reasons]))
        case "why":
            return lookups.why_trip(turn) or _said(turn, _of_each(turn, lambda _, plan: [*plan.reasons]))
    return []


def _of_another_trip(turn: Turn, question: Question) -> list[Reply]:
    """A question that names another destination must not get this trip's answer."""
    say, places = turn.say, (lookup.match for _, lookup in question.places if lookup.match)
    named = (origins.destination_of(turn, turn.day, one) for one in places if one not in turn.answers.origins)
    packs = {one.pack for one in named if one}
    if (
        not packs
        or turn.answers.pack in packs
        or (question.supposed and question.supposed.marked("from", "stay"))
    ):
        return []
    for other in (turn.supposing(Answers.of(trip.party)) for trip in trips(turn.app, turn.follower)):
        if other.answers.pack in packs and (replies := _from_the_rule(other, question)):
            return [replace(replies[0], before=(recap_line(other),)), *replies[1:]]
    text = say(
        "This plan is for {place}. For another destination, tell me that trip.",
        place=turn.pack_name(turn.pack),
    )
    return [turn.note(text)]


ANY_DESTINATION = {
    "what_if": _what_if,
    "review": _review,
    "places_with_status": _places_with_status,
    "place_status": _place_status,
}


def _replies(turn: Turn, question: Question) -> list[Reply]:
    say = turn.say
    found = find_faq(turn.pack, question.text, say) if turn.answers.pack else Found(None)
    entry = [] if found.sure is None else _faq_entry(turn, found.sure)
    # The authority's own answer to that very question goes before the plan's.
    first = entry if found.exact else []
    if first and question.topic == "what_if":
        return first
    if question.topic in ANY_DESTINATION and (replies := ANY_DESTINATION[question.topic](turn, question)):
        return [*first, *replies]
    if not turn.answers.pack:
        return [turn.note(say("I answer only from a destination's entry rule, so first I need yours."))]
    if question.topic != "other" and (replies := _of_another_trip(turn, question)):
        return replies
    if replies := _from_the_rule(turn, question):
        if question.of_another and turn.own_facts and not turn.answers.companions:
            turn.remarks.append(say(FOR_ONE))
        return [*first, *replies]
    unsaid = rule_answers.does_not_say(turn.pack, say, related=bool(found.related))
    return entry or [turn.note(unsaid, choices=_faq_buttons(turn, found.related))]


def _and_back(turn: Turn, replies: list[Reply]) -> list[Reply]:
    """A finished plan is one tap away: repeated whole, it would bury the answer."""
    say, first = turn.say, replies[0]
    unmarked = turn.answers.pack and not first.before
    notice = (old_rule_note(turn) or not_in_force(turn.pack, turn.day, say)) if unmarked else ""
    replies[0] = replace(first, before=tuple(filter(None, (notice, *turn.remarks, *first.before))))
    turn.remarks.clear()
    if turn.talk.aside:
        return replies
    if not settle(turn).plan:
        return [*replies, screen(turn)]
    again = (Choice(say("Show my plan"), "plan"),)
    return [*replies[:-1], replace(replies[-1], choices=(*replies[-1].choices, again))]


def answer(turn: Turn, question: Question) -> list[Reply]:
    if settle(turn).topic == LIFTED:
        return [screen(turn)]
    return _and_back(turn, _replies(turn, question))


def common_questions(turn: Turn, number: str) -> list[Reply]:
    """The pack's list, or one of its answers."""
    say, numbers = turn.say, range(len(turn.pack.faq) if turn.answers.pack else 0)
    if number in map(str, numbers):
        return _and_back(turn, _faq_entry(turn, int(number)))
    listed = turn.note(headline=say("Common questions"), choices=_faq_buttons(turn, numbers))
    return [listed] if numbers else []
