"""A reading that is not certain is shown back as the changes that it would make, and waits for a yes."""

from collections.abc import Sequence
from zlib import crc32

import msgspec
from msgspec.structs import replace

from bot.advice.options import quoted
from bot.chat.agenda import LIFTED
from bot.chat.messages import Choice, Reply
from bot.chat.recap import differences, recap
from bot.chat.screen import screen, settle
from bot.chat.state import Answers, Proposal
from bot.chat.turn import Turn

SHOWN_UNREAD = 4


def _mark(proposal: Proposal) -> str:
    """So that the Yes under one proposal cannot confirm a later one."""
    return f"{crc32(msgspec.json.encode(proposal)):x}"


def _changes(turn: Turn, proposal: Proposal) -> list[str]:
    return differences(turn.supposing(Answers()) if proposal.new_trip else turn, proposal.answers)


def offer(turn: Turn, proposal: Proposal, label: str) -> Choice:
    """Keeps it for one message, and gives the button that accepts it."""
    turn.talk.proposal = proposal
    return turn.button(label, "confirm", _mark(proposal))


def shown(turn: Turn, proposal: Proposal) -> Reply:
    say = turn.say
    anew = proposal.new_trip and turn.answers.pack
    return Reply(
        kind="question",
        before=tuple(filter(None, (turn.problem, *turn.remarks))),
        headline=say("Start this new trip?") if anew else say("Is this right?"),
        after=("\n".join(_changes(turn, proposal)),),
        choices=((offer(turn, proposal, say("Yes")), turn.button(say("No"), "confirm", "no")),),
        problem=turn.problem,
        remarks=tuple(turn.remarks),
        answers=recap(turn),
        hint_first=True,
    )


def propose(
    turn: Turn, answers: Answers, *, unread: Sequence[str] = (), new_trip: bool = False
) -> list[Reply]:
    say, proposal = turn.say, Proposal(answers, new_trip)
    if (trial := turn.supposing(answers)).answers.pack and settle(trial).topic == LIFTED:
        # However doubtful the rest, there is nothing to confirm of a rule that is gone.
        old = Proposal(answers.looking_back_at(trial.pack), new_trip=True, supposed=True)
        return [replace(screen(trial), choices=((offer(turn, old, say("See the old rule")),),), answers=())]
    if unread:
        words = say.join(quoted(word) for word in unread[:SHOWN_UNREAD])
        turn.remarks.append(say("I did not understand {words}.", words=words))
    return [shown(turn, proposal) if _changes(turn, proposal) else screen(turn)]


def decide(turn: Turn, proposal: Proposal | None, *, agreed: bool) -> list[Reply]:
    say = turn.say
    if proposal is None or not agreed:
        turn.remarks.append(say("Nothing is changed."))
    elif proposal.new_trip:
        turn.talk.next_trip(proposal.answers)
    else:
        turn.talk.advance(proposal.answers)
    return [screen(turn, understood=agreed)]


def tapped(turn: Turn, proposal: Proposal | None, value: str) -> list[Reply]:
    """Nothing for the Yes of a proposal that has been dropped."""
    agreed = proposal is not None and value == _mark(proposal)
    return decide(turn, proposal, agreed=agreed) if agreed or value == "no" else []
