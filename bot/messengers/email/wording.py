"""What each mail says. A subject names at most a place and a date."""

from bot.advice.explanation import place_statuses
from bot.advice.journey import plan_for
from bot.alerts import followed_trips, following
from bot.alerts.followed_trips import FollowedTrip
from bot.alerts.letters import BETWEEN, Letter
from bot.chat.messages import Attachment
from bot.chat.plan_reply import party_reply
from bot.home.app import App
from bot.language import voice
from bot.messengers.email import links
from bot.messengers.email.mime import Mail
from bot.messengers.email.subscribers import Errand, Wanted, language_of, open_request, read_wanted
from data.places import Place
from data.store import mailboxes
from data.store.mailboxes import Mailbox, Request
from flows.area_status import coming_text, verdict
from flows.voice import Voice


def _link(app: App, path: str, token: str) -> str:
    return app.settings.web.public_url.rstrip("/") + path.format(token=token)


def _text(app: App, say: Voice, *paragraphs: str) -> str:
    replay = app.clock.replay and say(
        "This is a replay of {date}: it is not today's advice.", date=say.date(app.clock.today())
    )
    translated = say.language != "en" and say("Model-translated; the English text governs.")
    return BETWEEN.join(filter(None, (replay or "", *paragraphs, translated or "")))


def _confirmation(app: App, request: Request) -> Mail:
    """It may reach a stranger, so it holds nothing of the trip, and nothing that a visitor typed."""
    say, wanted = voice(request.language), read_wanted(request.subject)
    asked = (
        say(
            "Someone asked Pratique to tell this address when the status of {place} changes.",
            place=wanted.label(app, say),
        )
        if wanted.places
        else say("Someone asked Pratique to send this address the changes and reminders of a trip.")
    )
    how = say("If it was you, open this link within 2 days and confirm:")
    text = _text(
        app,
        say,
        asked,
        f"{how}\n{_link(app, links.CONFIRM, request.token)}",
        say("If it was not, do nothing. No alerts will be sent, and the request will be erased."),
    )
    return Mail(request.address, say("Confirm your travel alerts"), text, say.language)


def _to_subscriber(
    app: App, mailbox: Mailbox, say: Voice, subject: str, paragraphs: list[str], trips: list[str]
) -> Mail:
    """`trips` names those whose calendar files go with it."""
    calendars = filter(None, (followed_trips.calendar(app, mailbox.chat, name, say) for name in trips))
    files = tuple(Attachment(one.name, "text/calendar", one.content) for one in calendars)
    unsubscribe = _link(app, links.UNSUBSCRIBE, links.unsubscribe_token(mailbox))
    foot = (
        say("Add a test result, change a trip or see what you follow (keep this link to yourself):")
        if followed_trips.trips(app, mailbox.chat)
        else say("See or change what you follow (keep this link to yourself):"),
        _link(app, links.OWN_PAGE, mailbox.token),
        "",
        say("Stop all alerts and erase this address:"),
        unsubscribe,
    )
    attached = say("The attached file puts the dates in your calendar.") if files else ""
    text = _text(app, say, *paragraphs, attached, "\n".join(foot))
    return Mail(mailbox.address, subject, text, say.language, files, unsubscribe)


def _status_now(app: App, place: Place, say: Voice) -> str:
    today = app.clock.today()
    now = [
        say.labelled(say.of(pack, pack.name), text)
        for pack, area_status in place_statuses(app, place, today, say.language)
        if pack.in_force(today)
        for text in (
            verdict(pack, pack.nearest_rule(today), area_status, say),
            coming_text(pack, area_status, say),
        )
        if text
    ]
    idle = say("No rule that rates it is in force today, so alerts will come only with a new one.")
    following = say("Following {place}", place=app.places.name(place, say.language))
    return "\n".join((following, say("I will tell you when its status changes."), *(now or [idle])))


def _welcome_to_places(app: App, mailbox: Mailbox, places: tuple[Place, ...], say: Voice) -> Mail:
    subject = say("Following {place}", place=Wanted(places).label(app, say))
    return _to_subscriber(app, mailbox, say, subject, [_status_now(app, one, say) for one in places], [])


def _welcome_to_trip(app: App, mailbox: Mailbox, trip: FollowedTrip, say: Voice) -> Mail:
    promise = say("Following this trip. I will tell you if the plan changes, and remind you of its dates.")
    subject = say("Following {place}", place=Wanted(party=trip.party).label(app, say))
    plans = {number: plan_for(app, journey, say) for number, journey in trip.party.items()}
    reply = party_reply(app.packs.get(trip.party[min(trip.party)].pack), plans, say)
    return _to_subscriber(app, mailbox, say, subject, [promise, reply.text], [trip.name])


def errand_mail(app: App, chat: str, errand: Errand) -> Mail | None:
    if errand.kind == "confirmation":
        request = open_request(app, errand.name)
        return request and _confirmation(app, request)
    mailbox = mailboxes.find(app.db, "chat", chat)
    if mailbox is None:
        return None
    say = voice(language_of(app, mailbox))
    if errand.places:
        return _welcome_to_places(app, mailbox, errand.places, say)
    trip = next((one for one in followed_trips.trips(app, chat) if one.name == errand.name), None)
    return trip and _welcome_to_trip(app, mailbox, trip, say)


def letter_mail(app: App, letter: Letter) -> Mail | None:
    say, more = voice(letter.language), len(letter.alerts) - 1
    subject = letter.alerts[0].partition("\n")[0]
    if more:
        subject = say("{heading} (+{count} more)", heading=subject, count=more)
    if "@" in letter.chat:
        # An operator's address, from the settings.
        return Mail(letter.chat.removeprefix(links.PREFIX), f"Pratique: {subject}", letter.text)
    mailbox = mailboxes.find(app.db, "chat", letter.chat)
    changed = {subscription for subscription, kind in letter.about if kind == "plan"}
    trips = dict.fromkeys(one.name for one in following.followed(app, letter.chat) if one.id in changed)
    return mailbox and _to_subscriber(app, mailbox, say, subject, list(letter.alerts), list(trips))
