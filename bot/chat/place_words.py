"""How places are offered, and how an unknown one is answered."""

from bot.advice.options import quoted
from bot.chat.turn import Turn
from data.places import Place

SHOWN_PLACES = 6


def place_label(turn: Turn, place: Place) -> str:
    """Tells a country from a state of the same name."""
    say, name = turn.say, turn.name(place)
    if "(" in name or place.kind not in ("country", "state"):
        return name
    return (
        say("{place} (country)", place=name) if place.kind == "country" else say("{place} (US)", place=name)
    )


def unknown_place(turn: Turn, text: str) -> str:
    say = turn.say
    return say(
        "I do not know a place called {text}. Type a country, a town with its state, a ZIP or an airport code.",
        text=quoted(text),
    )


def which_place(turn: Turn, text: str, *, similar: bool) -> tuple[str, str]:
    """The question and the hint that go above a place's candidates."""
    say = turn.say
    hint = say("If it is none of these, type it with its state or country.")
    if similar:
        return say("I do not know {text}. Did you mean one of these?", text=quoted(text)), hint
    return say("Which {text} do you mean?", text=quoted(text)), hint
