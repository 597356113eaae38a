"""The slash commands. Each takes the words that follow it."""

from collections.abc import Callable

from bot.advice.rule_answers import age_of_rules
from bot.alerts import erasure, following
from bot.alerts.following import Followed
from bot.chat import lookups, subscribing, travelers
from bot.chat.messages import Choice, Reply
from bot.chat.screen import screen, settle
from bot.chat.state import Answers
from bot.chat.turn import Turn, rows
from bot.chat.typed import give_text
from bot.language import LANGUAGES, voice

Handler = Callable[[Turn, str], list[Reply]]


def check(turn: Turn, words: str) -> list[Reply]:
    turn.talk.restart()
    return give_text(turn, words) if words else [screen(turn)]


def start(turn: Turn, words: str) -> list[Reply]:
    say = turn.say
    if words.startswith("follow_"):
        return subscribe(turn, f"area:{words.removeprefix('follow_')}")
    hello = say("I tell you what quarantine and testing await you, and on which dates.")
    turn.remarks.append(say.space.join(filter(None, (hello, age_of_rules(turn.app, say)))))
    return check(turn, "")


def status(turn: Turn, words: str) -> list[Reply]:
    return lookups.with_place(turn, "status", words, lookups.status)


def why(turn: Turn, words: str) -> list[Reply]:
    if not words and turn.talk.looked_up:
        return lookups.why_place(turn, turn.talk.looked_up)
    return (not words and lookups.why_trip(turn)) or lookups.with_place(turn, "why", words, lookups.why_place)


def subscribe(turn: Turn, words: str) -> list[Reply]:
    if not turn.can_subscribe:
        return subscribing.elsewhere(turn)
    return lookups.with_place(turn, "subscribe", words, subscribing.follow_place)


def subscriptions(turn: Turn, _: str) -> list[Reply]:
    return subscribing.subscriptions(turn) if turn.can_subscribe else subscribing.elsewhere(turn)


def language(turn: Turn, words: str) -> list[Reply]:
    say, named = turn.say, words.casefold()
    codes = {word: code for code, name in LANGUAGES.items() for word in (code, name.casefold())}
    code = (codes | {"japanese": "ja", "korean": "ko", "spanish": "es"}).get(named)
    if code is None:
        buttons = [Choice(name, f"lang:{code}") for code, name in LANGUAGES.items()]
        caveat = say("All but English are model-translated.")
        return [turn.note(caveat, headline=say("Language"), choices=rows(buttons, 2))]
    turn.say, turn.talk.chose_language = voice(code), True
    if turn.talk.looked_up:
        return lookups.status(turn, turn.talk.looked_up)
    return [screen(turn)]


def _by_mail(turn: Turn) -> str:
    say, offered = turn.say, turn.app.settings.email.host and not turn.can_subscribe
    text = say("E-mail alerts go on until you stop or erase them, by the link at the foot of each.")
    return text if offered else ""


def _followed_trips(turn: Turn) -> list[list[Followed]]:
    return [group for group in following.grouped(turn.app, turn.chat) if group[0].journey]


def cancel(turn: Turn, _: str) -> list[Reply]:
    say, trips, by_mail = turn.say, _followed_trips(turn), _by_mail(turn) if turn.talk.follower else ""
    turn.talk.restart(started=False)
    return [
        turn.note(
            say("Cancelled. Type a place or a trip whenever you like."),
            say("A trip that you follow is still followed, until you stop it below.") if trips else by_mail,
            choices=rows(subscribing.stop_buttons(turn, trips), 1),
        )
    ]


def trip_cancelled(turn: Turn, _: str) -> list[Reply]:
    """Stops a followed trip only where no other could be meant."""
    trips, say = _followed_trips(turn), turn.say
    if turn.talk.follower:
        subscribing.stop_elsewhere(turn)
        turn.talk.restart(started=False)
        return [turn.note(say("Stopped following this trip."))]
    if len(trips) != 1 or (turn.answers.pack and turn.talk.trip_name != trips[0][0].name):
        return cancel(turn, "")
    turn.talk.restart(started=False)
    return subscribing.unfollow(turn, str(trips[0][0].id))


def stop(turn: Turn, _: str) -> list[Reply]:
    follows = following.followed(turn.app, turn.chat)
    return subscribing.unfollow(turn, "all") if follows else trip_cancelled(turn, "")


def back(turn: Turn, _: str) -> list[Reply]:
    turn.talk.back()
    return [screen(turn)]


def privacy(turn: Turn, _: str) -> list[Reply]:
    say = turn.say
    return [
        turn.note(
            say(
                "I store your chat's number, your language, your answers and what you follow. I store no names."
            ),
            say("A trip is erased 14 days after it ends, and an abandoned conversation after 7 days."),
            say("/forget erases everything about you at once. Your answers never go into a log."),
            _by_mail(turn),
            headline=say("Privacy"),
        )
    ]


def forget(turn: Turn, _: str) -> list[Reply]:
    say = turn.say
    subscribing.stop_elsewhere(turn)
    erasure.forget(turn.app, turn.chat)
    turn.forgotten = True
    if by_mail := _by_mail(turn):
        return [turn.note(say("Your answers here are erased."), by_mail)]
    return [turn.note(say("Everything about you is erased, and your alerts have stopped."))]


def help_text(turn: Turn, _: str) -> list[Reply]:
    say, packs = turn.say, [turn.pack] if turn.answers.pack else turn.app.packs.all()
    alerts = (
        say("/subscribe PLACE: be told when it changes"),
        say("/subscriptions: see or stop what you follow; /stop: stop it all"),
    )
    listed = (
        say("/check: plan a trip"),
        say("/plan: your plan, or the open question, again"),
        say("/status PLACE: a place's status"),
        say("/why: the arithmetic behind it"),
        *([say("/result: add a test result to your plan")] if any(pack.tests for pack in packs) else []),
        *(alerts if turn.can_subscribe else ()),
        "/language /cancel /privacy /forget",
    )
    intro = say("Type a place, a question, or a whole trip in one line: from where, to where and when.")
    return [turn.note(intro, "\n".join(listed), age_of_rules(turn.app, say))]


def thanks(turn: Turn, _: str) -> list[Reply]:
    say = turn.say
    return [turn.note(say("You are welcome."))] if settle(turn).topic in ("", "to") else [screen(turn)]


def greeting(turn: Turn, _: str) -> list[Reply]:
    return start(turn, "") if turn.answers == Answers() else [screen(turn)]


COMMANDS: dict[str, Handler] = {
    "start": start,
    "check": check,
    "status": status,
    "why": why,
    "plan": lambda turn, _: travelers.plan(turn, ""),
    "result": travelers.result,
    "subscribe": subscribe,
    "subscriptions": subscriptions,
    "unsubscribe": subscribing.unsubscribe,
    "stop": stop,
    "language": language,
    "cancel": cancel,
    "back": back,
    "privacy": privacy,
    "forget": forget,
    "help": help_text,
}
CONTROLS: dict[str, Handler] = {
    "back": back,
    "restart": check,
    "cancel": cancel,
    "trip_cancelled": trip_cancelled,
    "stop": stop,
    "plan": travelers.plan,
    "add_traveler": travelers.add,
    "help": help_text,
    "greeting": greeting,
    "thanks": thanks,
}
