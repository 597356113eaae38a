"""Typed places into the answers. A place that is not understood becomes a question, never a gap."""

import re
from collections.abc import Iterable

from msgspec.structs import replace

from bot.advice.options import ECHOED_CHARACTERS, MAX_ORIGINS
from bot.chat.state import Answers, Doubt
from bot.chat.turn import NotUnderstoodError, Turn
from bot.reading.statement import Mention
from data.places import Lookup, Place, lineage
from flows.pack import Pack

SEPARATORS = re.compile(r"\s*(?:[;,+&/、，・\n]|\s(?:and|y|e|및|그리고)\s|と|(?:와|과|하고|이?랑)\s)\s*")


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


def listed_places(turn: Turn, text: str, holder: str = "") -> tuple[Mention, ...]:
    """The text as one place or a plain list of them, in any language; nothing if it is more than that."""

    def look_up(name: str) -> Mention:
        # Asked for a town in one state, people leave the state out.
        local = (
            find(turn, f"{name}, {turn.app.places.area_name(holder)}", False) if "-" in holder else Lookup()
        )
        return Mention(name, local if is_exact(local) else narrowed(find(turn, name, False), holder))

    whole = look_up(text)
    if is_exact(whole.lookup):
        return (whole,)
    names = [name for name in SEPARATORS.split(text) if name]
    if not 1 < len(names) <= MAX_ORIGINS:
        return ()
    parts = tuple(map(look_up, names))
    if all(is_exact(part.lookup) for part in parts) and "," not in text:
        return parts
    # The line reader knows only English, so it could drop the one that is misspelt.
    if not text.isascii() and any(is_exact(part.lookup) for part in parts) and not re.search(r"\d", text):
        return tuple(
            part if is_exact(part.lookup) else Mention(part.text, find(turn, part.text)) for part in parts
        )
    return ()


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


def destination_of(turn: Turn, mention: Mention) -> tuple[Pack, Lookup] | None:
    """The one destination that a typed place can lie in, and its meanings there."""
    lookup = mention.lookup
    places = (lookup.match,) if lookup.match else () if lookup.similar else lookup.candidates
    packs = {pack.id: pack for place in places if (pack := turn.app.places.destination(place))}
    if len(packs) != 1:
        return None
    pack = packs.popitem()[1]
    return pack, narrowed(lookup, pack.area)


def with_destination(turn: Turn, answers: Answers, pack: Pack, lookup: Lookup | None = None) -> Answers:
    """Where a pack rates its destination, the places that count are those visited, not those left."""
    if answers.pack and answers.pack != pack.id and turn.pack.rates_destination:
        answers = without_places(answers)
    answers = replace(answers, pack=pack.id)
    if not pack.rates_destination:
        return answers
    named = lookup and (lookup.match is None or lookup.match.area != pack.area)
    if named and lookup:
        text = (lookup.match or lookup.candidates[0]).name.partition(",")[0]
        return with_places(turn, without_places(answers), [Mention(text, lookup)])
    return without_places(answers) if turn.answers.pack != pack.id else answers
