"""/subscribe, /subscriptions and /unsubscribe, and following the trip just planned."""

from msgspec.structs import replace

from bot.advice.calendar_file import Issued
from bot.advice.place_wording import as_it_stands
from bot.alerts import followed_trips, following
from bot.alerts.followed_trips import FollowedTrip
from bot.alerts.following import Followed, FollowLimitError
from bot.chat.messages import Choice, Reply
from bot.chat.state import Answers
from bot.chat.turn import Turn, rows
from data.places import Place


def elsewhere(turn: Turn) -> list[Reply]:
    say = turn.say
    return [turn.note(say("Alerts cannot be sent here. A plan's web page shows the ways to follow it."))]


def _too_many(turn: Turn) -> str:
    say = turn.say
    return say("You already follow as many as I allow. Drop one first: /subscriptions")


def early_warning_button(turn: Turn) -> Choice:
    say = turn.say
    if following.early_warnings(turn.app, turn.chat):
        return Choice(say("Stop early warnings"), "early:off")
    return Choice(say("Also warn me early"), "early:on")


def follow_place(turn: Turn, place: Place) -> list[Reply]:
    say, name, now = turn.say, turn.name(place), as_it_stands(turn.app, place, turn.today, turn.say)
    if now is None:
        return [turn.note(say("No rule on file rates this place."))]
    try:
        following.follow_place(turn.app, turn.chat, place)
    except FollowLimitError:
        return [turn.note(_too_many(turn))]
    idle = say("No rule that rates it is in force today, so alerts will come only with a new one.")
    text = say("I will tell you when its status changes.")
    headline = say("Following {place}", place=name)
    return [
        turn.note(text, "\n".join(now) or idle, headline=headline, choices=((early_warning_button(turn),),))
    ]


def take_up(turn: Turn, trip: FollowedTrip, follower: str = "") -> None:
    """From now on this conversation keeps a followed trip up to date."""
    talk = turn.talk
    if turn.answers.party != trip.party:
        talk.restart(Answers.of(trip.party))
    talk.to_follow, talk.trip_name, talk.follower = True, trip.name, follower
    talk.calendar, talk.shared = trip.calendar or talk.calendar, trip.party if follower else {}


def catch_up(turn: Turn) -> None:
    """An old page must not undo a result that was reported from another."""
    talk = turn.talk
    for trip in followed_trips.trips(turn.app, talk.follower) if talk.follower else ():
        if trip.name == talk.trip_name and trip.party != talk.shared:
            take_up(turn, trip, talk.follower)


def stop_elsewhere(turn: Turn) -> None:
    """The one trip that this conversation keeps up to date for another chat."""
    for one in following.followed(turn.app, turn.talk.follower) if turn.talk.follower else ():
        if one.name == turn.talk.trip_name:
            following.unfollow(turn.app, turn.talk.follower, one.id)


def _follow_party(turn: Turn) -> bool:
    """Whether that changed what is followed."""
    app, talk, party = turn.app, turn.talk, turn.answers.party
    if not turn.answers.trip.arrive:
        added = [following.follow_place(app, turn.follower, place) for place in turn.answers.journey.origins]
        return any(added)
    known = {trip.name: trip for trip in followed_trips.trips(app, turn.follower)}.get(talk.trip_name)
    if talk.trip_name and known is None:
        talk.to_follow, talk.follower = False, ""
        return False
    if known and known.calendar and known.calendar.files > (talk.calendar or Issued()).files:
        talk.calendar = known.calendar
    if known == (talk.trip_name, party, talk.calendar):
        return False
    trip = followed_trips.follow_party(app, turn.follower, party, talk.trip_name, talk.calendar)
    talk.trip_name, talk.calendar = trip.name, talk.calendar or trip.calendar
    talk.shared = trip.party if talk.follower else {}
    if trip.party != party:
        numbered = Answers.of(trip.party)
        talk.answers = replace(
            talk.answers, trip=numbered.trip, traveler=numbered.traveler, companions=numbered.companions
        )
        talk.earlier = ()
    return True


def keep_following(turn: Turn, *, finished: bool) -> None:
    """Once a trip is followed, each finished change to it replaces what is followed."""
    say, talk, first = turn.say, turn.talk, not turn.talk.trip_name
    positive = any(journey.trip.positive for journey in turn.answers.party.values())
    if positive and followed_trips.hold_releases(turn.app, turn.follower, turn.answers.party):
        turn.remarks.append(
            say(
                "After a positive result I send no reminder of a release to that traveler, or on other trips."
            )
        )
    if not (talk.to_follow and finished):
        return
    try:
        changed = _follow_party(turn)
    except FollowLimitError:
        talk.to_follow, turn.problem = False, _too_many(turn)
        return
    begun = say("Following this trip. I will tell you if the plan changes, and remind you of its dates.")
    if changed:
        turn.remarks.append(begun if first else say("The trip that you follow is updated."))


def stop_buttons(turn: Turn, groups: list[list[Followed]]) -> list[Choice]:
    say = turn.say
    return [
        Choice(say("Stop: {name}", name=following.label(turn.app, group, say)), f"unfollow:{group[0].id}")
        for group in groups
    ]


def subscriptions(turn: Turn, remark: str = "", *undo: Choice) -> list[Reply]:
    say, groups = turn.say, following.grouped(turn.app, turn.chat)
    if not groups:
        nothing = say("You follow nothing. Try /subscribe with a place.")
        return [turn.note(remark, nothing, choices=rows([*undo], 1))]
    buttons = stop_buttons(turn, groups) + [Choice(say("Stop all"), "unfollow:all")] * (len(groups) > 1)
    listed = "\n".join((say("You follow:"), *(f"• {following.label(turn.app, one, say)}" for one in groups)))
    return [turn.note(remark, listed, choices=rows([*undo, *buttons, early_warning_button(turn)], 1))]


def unfollow(turn: Turn, which: str) -> list[Reply]:
    """`which` is a subscription's id, or "all"."""
    app, say, talk = turn.app, turn.say, turn.talk
    gone = [group for group in following.grouped(app, turn.chat) if which in ("all", str(group[0].id))]
    if not gone:
        return subscriptions(turn)
    ids = [one.id for group in gone for one in group]
    talk.stopped = following.stop(app, turn.chat, ids)
    if which == "all" or any(group[0].name == talk.trip_name for group in gone):
        talk.to_follow = False
    names = say.semicolon.join(following.label(app, group, say) for group in gone)
    return subscriptions(turn, say("Stopped following {name}.", name=names), Choice(say("Undo"), "undo"))


def undo(turn: Turn, _: str) -> list[Reply]:
    say, talk = turn.say, turn.talk
    try:
        following.undo(turn.app, turn.chat, talk.stopped)
    except FollowLimitError:
        return [turn.note(_too_many(turn))]
    remark = say("Your alerts are on again.") if talk.stopped else say("There is nothing to undo.")
    talk.stopped = ()
    talk.to_follow |= any(trip.name == talk.trip_name for trip in followed_trips.trips(turn.app, turn.chat))
    return subscriptions(turn, remark)


def unsubscribe(turn: Turn, text: str) -> list[Reply]:
    say = turn.say
    if not text or text.casefold() == "all":
        return unfollow(turn, "all")
    lookup = turn.app.places.find(text, fuzzy=False)
    areas = {place.finest for place in ((lookup.match,) if lookup.match else lookup.candidates)}
    named = [
        one for one in following.followed(turn.app, turn.chat) if one.place and one.place.finest in areas
    ]
    if len(named) == 1:
        return unfollow(turn, str(named[0].id))
    return subscriptions(turn, "" if named else say("You do not follow that place."))


def set_early_warnings(turn: Turn, setting: str) -> list[Reply]:
    say = turn.say
    following.set_early_warnings(turn.app, turn.chat, setting == "on")
    on = say(
        "Early warnings are on: I will also tell you when a nightly score crosses the line before a review."
    )
    text = on if setting == "on" else say("Early warnings are off.")
    return [turn.note(text, choices=((early_warning_button(turn),),))]
