"""Typed places into the answers. A place that is not understood becomes a question, never a gap."""

from collections.abc import Iterable, Sequence
from datetime import date

from msgspec.structs import replace

from bot.advice.options import ECHOED_CHARACTERS, MAX_ORIGINS, quoted
from bot.chat.agenda import Next
from bot.chat.state import Answers, Doubt
from bot.chat.turn import NotUnderstoodError, Turn
from bot.home.places import home_area
from bot.reading.statement import Destination, Mention
from data.places import Lookup, Place, lineage
from flows.pack import Pack

SHOWN_CONNECTIONS = 4


def is_exact(lookup: Lookup) -> bool:
    return lookup.match is not None or (bool(lookup.candidates) and not lookup.similar)


def find(turn: Turn, text: str, fuzzy: bool = True) -> Lookup:
    return turn.app.places.find(text, fuzzy, pack=turn.pack if turn.answers.pack else None)


def find_within(turn: Turn, text: str, holder: str) -> Lookup:
    """Asked for a town in one state, people leave the state out."""
    local = find(turn, f"{text}, {turn.app.places.area_name(holder)}", False) if holder else Lookup()
    return local if is_exact(local) else find(turn, text, False)


def _meant(turn: Turn, answers: Answers, mention: Mention) -> tuple[Mention, ...]:
    """A village in New York is called Boston and one Florida, but "Boston, New York" is far likelier a list."""
    town, (head, _, tail) = mention.lookup.match, mention.text.partition(",")
    if answers.pack and (pack := turn.app.packs.get(answers.pack)).rates_destination:
        within = mention._replace(lookup=find_within(turn, mention.text, pack.area))
        return (mention,) if town or not is_exact(within.lookup) else (within,)
    if town is None or town.kind != "town" or len(tail.strip(" .")) <= len("N.Y"):
        return (mention,)
    first, second = (Mention(part, find(turn, part, False)) for part in (head, tail.strip()))
    if (place := first.lookup.match) is None or place.area == town.area or not is_exact(second.lookup):
        return (mention,)
    cities = any(one.kind == "town" for one in second.lookup.candidates[:2])
    well_known = place.kind == "country" or "-" in place.area
    return (first, second) if place.kind == "state" or (cities and well_known) else (mention,)


def with_places(turn: Turn, answers: Answers, mentions: Iterable[Mention]) -> Answers:
    say, origins, doubts = turn.say, dict.fromkeys(answers.origins), dict.fromkeys(answers.doubts)
    pack = turn.app.packs.get(answers.pack) if answers.pack else None
    for text, lookup in (part for mention in mentions for part in _meant(turn, answers, mention)):
        if lookup.match is None:
            echoed = text[: ECHOED_CHARACTERS + 1]
            doubts[Doubt(echoed, lookup.candidates, lookup.similar, lookup.more)] = None
        elif not (pack and pack.rates_destination and lookup.match.area == pack.area):
            origins[lookup.match] = None
    if len(origins) + len(doubts) > MAX_ORIGINS:
        raise NotUnderstoodError(
            say("That is over {most} places. Name fewer, larger ones.", most=MAX_ORIGINS)
        )
    return replace(answers, origins=tuple(origins), doubts=tuple(doubts))


def without_places(answers: Answers, *gone: Place | Doubt | None) -> Answers:
    """Without those named; with none named, without any."""
    origins = tuple(place for place in answers.origins if gone and place not in gone)
    return replace(
        answers, origins=origins, doubts=tuple(d for d in answers.doubts if gone and d not in gone)
    )


def as_answer(turn: Turn, answers: Answers, up: Next, *mentions: Mention) -> Answers:
    """A connection that has to be asked about counts as a stay, which is never lighter."""
    if up.topic == "via" or up.coarse in (answers.connections or ()):
        others = (one for one in answers.connections or () if up.coarse not in (None, one))
        known = (*others, *(lookup.match for _, lookup in mentions if lookup.match))
        answers = replace(answers, via=tuple(map(turn.name, known))[:SHOWN_CONNECTIONS], connections=known)
        return with_places(turn, answers, (one for one in mentions if not one.lookup.match))
    if up.doubt and not up.doubt.similar and len(mentions) == 1 and mentions[0].text != up.doubt.text:
        both = find(turn, f"{up.doubt.text}, {mentions[0].text}", False)  # "Maine", said of Portland.
        mentions = (Mention(up.doubt.text, both),) if both.match else mentions
    replaced = () if up.topic == "from" else (up.doubt or up.coarse,)
    return with_places(turn, without_places(answers, *replaced), mentions)


def held_among(answers: Answers, mentions: Iterable[Mention]) -> list[Place | Doubt]:
    """The origins that these name. A country or a state names all that lie in it."""
    meant = {place for _, lookup in mentions for place in (lookup.match, *lookup.candidates) if place}
    areas = {place.area for place in meant if place.kind in ("country", "state")}
    places = (place for place in answers.origins if place in meant or areas & {*lineage(place.area)})
    return [*places, *(doubt for doubt in answers.doubts if meant & {*doubt.places})]


def with_connections(turn: Turn, answers: Answers, via: Sequence[Mention]) -> Answers:
    """Unless the rule counts them all and all are known, the traveler is asked which count."""
    names = [turn.name(lookup.match) if lookup.match else quoted(text) for text, lookup in via]
    same_route, stays = {*turn.answers.origins} <= {*answers.origins}, [*map(turn.name, answers.origins)]
    kept = [name for name in answers.via if same_route and name not in stays]
    answers = replace(answers, via=tuple(dict.fromkeys(kept + names))[:SHOWN_CONNECTIONS])
    known = [lookup.match for _, lookup in via if lookup.match]
    all_count = answers.pack and turn.supposing(answers).rule.history.connections is True
    settled = all_count and len(known) == len(via) and (answers.connections or not kept)
    connections = tuple(dict.fromkeys((*(answers.connections or ()), *known))) if settled else None
    return replace(answers, connections=connections) if via else answers


def refines(place: Place, origin: Place) -> bool:
    """Whether a place says more exactly where an origin is."""
    spanned = (origin.area, *origin.also_in) if origin.also_in else ()
    return origin.area in lineage(place.area)[1:] or place.area in spanned


def lies_in(pack: Pack, place: Place | None) -> bool:
    return place is not None and pack.area in lineage(place.finest)


def pack_named(turn: Turn, text: str) -> Pack | None:
    named, packs = text.casefold(), turn.app.packs.all()
    return next((p for p in packs if named in (p.id, p.name.casefold(), turn.pack_name(p).casefold())), None)


def as_destination(pack: Pack) -> Destination:
    return Destination(pack.id, home_area(pack), pack.rates_destination)


def destination_of(turn: Turn, day: date, place: Place) -> Destination | None:
    pack = turn.app.places.destination(place, day, turn.answers.pack)
    return as_destination(pack) if pack else None


def successor(turn: Turn) -> Pack | None:
    """The destination's other pack, where that is in force on the arrival and the one in hand is not."""
    answers, day = turn.answers, turn.day
    if not answers.pack or answers.looking_back or turn.pack.in_force(day):
        return None
    others = (one for one in turn.app.packs.all() if home_area(one) == home_area(turn.pack))
    settled = answers.trip.arrive or turn.pack.lifted_on(day)
    return next((one for one in others if settled and one.in_force(day)), None)


def with_destination(turn: Turn, answers: Answers, pack: Pack) -> Answers:
    """Where a pack rates its destination, the places that count are those visited, not those left."""
    differ = answers.pack != pack.id and (
        pack.rates_destination or (answers.pack and turn.pack.rates_destination)
    )
    return replace(without_places(answers) if differ else answers, pack=pack.id)
