"""Typed places into the answers. A place that is not understood becomes a question, never a gap."""

from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from bot.advice.options import ECHOED_CHARACTERS, MAX_ORIGINS, quoted
from bot.chat.state import Answers, Doubt
from bot.chat.turn import NotUnderstoodError, Turn
from bot.home.places import home_area
from bot.reading.statement import Mention
from data.places import Lookup, Place, lineage
from flows.facts import facts_of
from flows.pack import Pack

SHOWN_CONNECTIONS = 4


def is_exact(lookup: Lookup) -> bool:
    return lookup.match is not None or (bool(lookup.candidates) and not lookup.similar)


def find(turn: Turn, text: str, fuzzy: bool = True) -> Lookup:
    return turn.app.places.find(text, fuzzy, pack=turn.pack if turn.answers.pack else None)


def narrowed(lookup: Lookup, holder: str) -> Lookup:
    """Only the candidates within an area, if there are any."""
    within = tuple(place for place in lookup.candidates if holder in lineage(place.area))
    if len(within) == 1 and not lookup.similar:
        return Lookup(within[0])
    return Lookup(None, within, lookup.similar, lookup.more) if within else lookup


def named_place(turn: Turn, text: str, holder: str = "") -> Mention | None:
    """The whole text as one place. Asked for a town in one state, people leave the state out."""
    local = find(turn, f"{text}, {turn.app.places.area_name(holder)}", False) if holder else Lookup()
    lookup = local if is_exact(local) else narrowed(find(turn, text, False), holder)
    return Mention(text, lookup) if is_exact(lookup) else None


def _parted(turn: Turn, mention: Mention) -> tuple[Mention, ...]:
    """A village in New York is called Boston and one Florida, but "Boston, New York" is far likelier a list."""
    town, (head, _, tail) = mention.lookup.match, mention.text.partition(",")
    if town is None or town.kind != "town" or len(tail.strip(" .")) <= len("N.Y"):
        return (mention,)
    first, second = find(turn, head, False), find(turn, tail.strip(), False)
    if first.match is None or first.match.area == town.area or not is_exact(second):
        return (mention,)
    also_a_city = any(place.kind == "town" for place in second.candidates[:2])
    well_known = first.match.kind == "country" or "-" in first.match.area
    if first.match.kind == "state" or (also_a_city and well_known):
        return Mention(head, first), Mention(tail.strip(), second)
    return (mention,)


def with_places(turn: Turn, answers: Answers, mentions: Iterable[Mention]) -> Answers:
    origins, doubts = list(answers.origins), list(answers.doubts)
    for text, lookup in (part for mention in mentions for part in _parted(turn, mention)):
        if lookup.match:
            origins.append(lookup.match)
        else:
            doubts.append(
                Doubt(text[: ECHOED_CHARACTERS + 1], lookup.candidates, lookup.similar, lookup.more)
            )
    answers = replace(answers, origins=tuple(dict.fromkeys(origins)), doubts=tuple(dict.fromkeys(doubts)))
    if len(answers.origins) + len(answers.doubts) > MAX_ORIGINS:
        say = turn.say
        raise NotUnderstoodError(
            say("That is over {most} places. Name fewer, larger ones.", most=MAX_ORIGINS)
        )
    return answers


def without_places(answers: Answers, *gone: Place | Doubt | None) -> Answers:
    """Without those named; with none named, without any."""
    origins = tuple(place for place in answers.origins if gone and place not in gone)
    return replace(
        answers, origins=origins, doubts=tuple(one for one in answers.doubts if gone and one not in gone)
    )


def held_among(answers: Answers, mentions: Iterable[Mention]) -> list[Place | Doubt]:
    """The origins that these name. A country or a state names all that lie in it."""
    meant = {place for _, lookup in mentions for place in (lookup.match, *lookup.candidates) if place}
    areas = {place.area for place in meant if place.kind in ("country", "state")}
    return [
        *(place for place in answers.origins if place in meant or areas & {*lineage(place.area)}),
        *(doubt for doubt in answers.doubts if meant & {*doubt.places}),
    ]


def with_connections(turn: Turn, answers: Answers, via: Sequence[Mention], *, asked: bool = False) -> Answers:
    """They count once the traveler has been asked which do, or where the rule counts them all."""
    names = (turn.name(lookup.match) if lookup.match else quoted(text) for text, lookup in via)
    stayed = [turn.name(place) for place in answers.origins]
    kept = [
        name for name in answers.via if {*turn.answers.origins} <= {*answers.origins} and name not in stayed
    ]
    answers = replace(answers, via=tuple(dict.fromkeys((*kept, *names)))[:SHOWN_CONNECTIONS])
    known, unknown = (
        [one.lookup.match for one in via if one.lookup.match],
        [one for one in via if not one.lookup.match],
    )
    if asked:  # One that has to be asked about counts as a stay, which is never lighter.
        return with_places(turn, replace(answers, connections=tuple(known)), unknown)
    all_count = answers.pack and turn.supposing(answers).rule.history.connections is True
    if via and all_count and not unknown and (answers.connections is not None or not kept):
        return replace(answers, connections=tuple(dict.fromkeys((*(answers.connections or ()), *known))))
    return replace(answers, connections=None) if via else answers


def is_reached_by_road(turn: Turn, answers: Answers) -> bool:
    if not answers.pack:
        return False
    pack = turn.app.packs.get(answers.pack)
    return pack.rates_destination or "by" in facts_of(pack, pack.nearest_rule(turn.today))


def refines(place: Place, origin: Place) -> bool:
    """Whether a place says more exactly where an origin is."""
    return origin.area in lineage(place.area)[1:] or (
        bool(origin.also_in) and place.area in (origin.area, *origin.also_in)
    )


def lies_in(pack: Pack, lookup: Lookup) -> bool:
    return lookup.match is not None and pack.area in lineage(lookup.match.area)


def pack_named(turn: Turn, text: str) -> Pack | None:
    named = text.casefold()
    packs = turn.app.packs.all()
    return next((p for p in packs if named in (p.id, p.name.casefold(), turn.pack_name(p).casefold())), None)


def pack_at(turn: Turn, place: Place) -> Pack | None:
    """Of two packs for one destination, the one in hand."""
    pack = turn.app.places.destination(place)
    return turn.pack if pack and turn.answers.pack and home_area(pack) == home_area(turn.pack) else pack


def destination_of(turn: Turn, mention: Mention) -> tuple[Pack, Lookup] | None:
    """The one destination that a typed place can lie in, and its meanings there."""
    lookup = mention.lookup
    places = (lookup.match,) if lookup.match else lookup.candidates[: 1 if lookup.similar else None]
    packs = {pack.id: pack for place in places if (pack := pack_at(turn, place))}
    pack = packs.get(turn.answers.pack) or (packs.popitem()[1] if len(packs) == 1 else None)
    return (pack, narrowed(lookup, pack.area)) if pack else None


def with_destination(turn: Turn, answers: Answers, pack: Pack, visits: Iterable[Mention] = ()) -> Answers:
    """Where a pack rates its destination, the places that count are those visited, not those left."""
    moves = answers.pack != pack.id
    if moves and (pack.rates_destination or (answers.pack and turn.pack.rates_destination)):
        answers = without_places(answers)
    answers = replace(answers, pack=pack.id)
    within = [Mention(text, narrowed(lookup, pack.area)) for text, lookup in visits]
    within = [one for one in within if not (one.lookup.match and one.lookup.match.area == pack.area)]
    return (
        with_places(turn, without_places(answers), within) if pack.rates_destination and within else answers
    )
