"""A traveler's question is answered, and then the open one is put again. No answer changes."""

from bot.chat.messages import Reply
from bot.chat.screen import screen
from bot.chat.turn import Turn
from bot.reading.question import Question


def answer(turn: Turn, question: Question) -> list[Reply]:
    say = turn.say
    turn.remarks.append(say("The rule on file does not say."))
    return [screen(turn)]
