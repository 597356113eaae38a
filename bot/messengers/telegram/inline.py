"""Inline mode: `@bot NRT` in any chat offers that place's status under each rule."""

from collections.abc import Iterator

from telegram import InlineQueryResultArticle, InputTextMessageContent

from bot.advice.explanation import place_statuses, summary
from bot.advice.journey import span_note
from bot.chat.messages import Reply
from bot.home.app import App
from bot.messengers.telegram.outgoing import html_parts
from data.places import Place
from flows.area_status import not_in_force
from flows.voice import Voice

MAX_PLACES = 5
MAX_RESULTS = 50
AIRPORT_CODE_LENGTH = 3


def _statuses(app: App, place: Place, say: Voice) -> Iterator[tuple[str, str, Reply]]:
    """A title, a line under it, and the message."""
    today, name = app.clock.today(), app.places.name(place, say.language)
    replay = say("This is a replay of {date}: it is not today's advice.", date=say.date(today))
    area_statuses = place_statuses(app, place, today, say.language)
    for pack, area_status in sorted(
        area_statuses, key=lambda pair: (not pair[0].in_force(today), pair[1].settled)
    ):
        title = say("{place}, for {destination}", place=name, destination=say.of(pack, pack.name))
        lines = list(
            filter(
                None, [*summary(app, pack, area_status, today, say), span_note(app, place, area_status, say)]
            )
        )
        warning = not_in_force(pack, today, say)
        notes = (
            replay if app.clock.replay else "",
            say("Model-translated; the English text governs.") if say.language != "en" else "",
        )
        reply = Reply(before=(warning,), headline=title, after=(say.space.join(lines), *notes))
        yield title, warning or say.space.join(lines), reply


def _places(app: App, text: str) -> tuple[Place, ...]:
    lookup = app.places.find(text)
    places = (lookup.match,) if lookup.match else lookup.candidates
    if lookup.similar or not places:
        # Half a name is likelier than a misspelt one.
        places = app.places.suggest(text, MAX_PLACES) or places
    # USA is a country, and also an airport: both are offered.
    airport = app.places.find(text, airports=True).match if len(text) == AIRPORT_CODE_LENGTH else None
    return tuple(dict.fromkeys(filter(None, (lookup.match, airport, *places))))


def inline_results(app: App, text: str, say: Voice) -> list[InlineQueryResultArticle]:
    places = _places(app, text.strip())
    found = [status for place in places[:MAX_PLACES] for status in _statuses(app, place, say)]
    return [
        InlineQueryResultArticle(
            str(number), title, InputTextMessageContent(html_parts(reply)[0], "HTML"), description=line
        )
        for number, (title, line, reply) in enumerate(found[:MAX_RESULTS])
    ]
