"""/subscribe, /subscriptions and /unsubscribe, and following the trip just planned."""

from bot.advice.explanation import place_statuses
from bot.advice.journey import Journey
from bot.alerts import following
from bot.alerts.following import Followed, FollowLimitError
from bot.chat.messages import Choice, Reply
from bot.chat.turn import Turn, rows
from data.places import Place
from flows.area_status import verdict


def elsewhere(turn: Turn) -> list[Reply]:
    say = turn.say
    return [turn.note(say("Alerts are sent on Telegram. On the web, each place also has an Atom feed."))]


def _too_many(turn: Turn) -> str:
    say = turn.say
    return say("You already follow as many as I allow. Drop one first: /subscriptions")


def early_warning_button(turn: Turn) -> Choice:
    say = turn.say
    if following.early_warnings(turn.app, turn.chat):
        return Choice(say("Stop early warnings"), "early:off")
    return Choice(say("Also warn me early"), "early:on")


def follow_place(turn: Turn, place: Place) -> list[Reply]:
    say, name = turn.say, turn.name(place)
    area_statuses = place_statuses(turn.app, place, turn.today, say.language)
    if not area_statuses:
        return [turn.note(say("No rule on file rates this place."))]
    try:
        following.follow_place(turn.app, turn.chat, place)
    except FollowLimitError:
        return [turn.note(_too_many(turn))]
    now = [
        say.labelled(turn.pack_name(pack), verdict(pack, pack.nearest_rule(turn.today), area_status, say))
        for pack, area_status in area_statuses
        if pack.in_force(turn.today)
    ]
    idle = say("No rule that rates it is in force today, so alerts will come only with a new one.")
    text = say("I will tell you when its status changes.")
    headline = say("Following {place}", place=name)
    return [
        turn.note(text, "\n".join(now) or idle, headline=headline, choices=((early_warning_button(turn),),))
    ]


def plan_buttons(turn: Turn) -> list[Choice]:
    say, trip = turn.say, turn.answers.trip
    offered = turn.can_subscribe and not (turn.talk.to_follow or trip.positive)
    return [turn.button(say("Follow this trip"), "follow")] if offered else []


def keep_following(turn: Turn) -> None:
    """Once a trip is followed, each finished change to it replaces what is followed."""
    say, talk, journey = turn.say, turn.talk, turn.answers.journey
    if not talk.to_follow or journey == talk.followed:
        return
    for one in following.followed(turn.app, turn.chat):
        if one.journey == talk.followed and one.journey and one.journey.trip.arrive != journey.trip.arrive:
            following.unfollow(turn.app, turn.chat, one.id)
    try:
        if journey.trip.arrive:
            following.follow_trip(turn.app, turn.chat, journey)
        for place in () if journey.trip.arrive else journey.origins:
            following.follow_place(turn.app, turn.chat, place)
    except FollowLimitError:
        talk.to_follow, turn.problem = False, _too_many(turn)
        return
    first = say("Following this trip. I will tell you if the plan changes, and remind you of its dates.")
    turn.remarks.append(say("The trip that you follow is updated.") if talk.followed else first)
    talk.followed = journey


def followed_trip(turn: Turn) -> Journey | None:
    """The one nearest to today."""
    journeys = [one.journey for one in following.followed(turn.app, turn.chat) if one.journey]
    return min(journeys, key=lambda one: abs((one.trip.arrive or turn.today) - turn.today), default=None)


def _label(turn: Turn, one: Followed) -> str:
    if one.journey is None:
        return turn.name(one.place) if one.place else ""
    names = {pack.id: turn.pack_name(pack) for pack in turn.app.packs.all()}
    origins = turn.say.semicolon.join(map(turn.name, one.journey.origins[:2]))
    route = f"{origins} → {names.get(one.journey.pack, one.journey.pack)}"
    return f"{route}, {turn.say.day(one.journey.trip.arrive or turn.today)}"


def subscriptions(turn: Turn, remark: str = "") -> list[Reply]:
    say, followed = turn.say, following.followed(turn.app, turn.chat)
    if not followed:
        return [turn.note(remark, say("You follow nothing. Try /subscribe with a place."))]
    labels = {one.id: _label(turn, one) for one in followed}
    buttons = [Choice(say("Stop: {name}", name=label), f"unfollow:{key}") for key, label in labels.items()]
    if len(buttons) > 1:
        buttons.append(Choice(say("Stop all"), "unfollow:all"))
    listed = "\n".join((say("You follow:"), *(f"• {label}" for label in labels.values())))
    return [turn.note(remark, listed, choices=rows([*buttons, early_warning_button(turn)], 1))]


def unfollow(turn: Turn, which: str) -> list[Reply]:
    """`which` is a subscription's id, or "all"."""
    say = turn.say
    gone = [one for one in following.followed(turn.app, turn.chat) if which in ("all", str(one.id))]
    for one in gone:
        following.unfollow(turn.app, turn.chat, one.id)
        if one.journey == turn.talk.followed:
            turn.talk.to_follow, turn.talk.followed = False, None
    names = say.semicolon.join(_label(turn, one) for one in gone)
    return subscriptions(turn, say("Stopped following {name}.", name=names) if gone else "")


def unsubscribe(turn: Turn, text: str) -> list[Reply]:
    say = turn.say
    if not text or text.casefold() == "all":
        return unfollow(turn, "all")
    lookup = turn.app.places.find(text, fuzzy=False)
    areas = {place.area for place in ((lookup.match,) if lookup.match else lookup.candidates)}
    named = [one for one in following.followed(turn.app, turn.chat) if one.place and one.place.area in areas]
    if len(named) == 1:
        return unfollow(turn, str(named[0].id))
    return subscriptions(turn, "" if named else say("You do not follow that place."))


def set_early_warnings(turn: Turn, setting: str) -> list[Reply]:
    say = turn.say
    following.set_early_warnings(turn.app, turn.chat, setting == "on")
    on = say(
        "Early warnings are on: I will also tell you when a nightly score crosses the line before a review."
    )
    return [
        turn.note(
            on if setting == "on" else say("Early warnings are off."),
            choices=((early_warning_button(turn),),),
        )
    ]
