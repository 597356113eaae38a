"""The areas of one column. What kind they are is decided once, so IN among states is never India."""

from collections import Counter
from collections.abc import Mapping

from data.feeds.atlas import COUNTRIES, US_COUNTIES, US_STATES, Atlas, Option, Scope
from data.feeds.columns import some_of
from data.feeds.headings import AreaHeading
from data.feeds.kinds import FeedError
from data.places import lineage

Entry = tuple[str, str]
"""A text, and the area that the columns beside it put it in, if any."""

# Fewer than this say nothing about what the rest of a column holds.
TELLING = 3
# Where the parts of a country are called states.
FEDERATIONS = frozenset({"AT", "AU", "BR", "DE", "IN", "MX", "MY", "NG", "SD", "SS", "US", "VE"})


def choose(
    options: Mapping[Entry, list[Option]], heading: AreaHeading, atlas: Atlas
) -> dict[Entry, list[str]]:
    """For each entry, the areas that it can still be: one, if all is well."""
    if heading.level != "county":
        options = _states_before_counties(options)
    votes = Counter(scope for found in options.values() for scope in {one.scope for one in found} if scope)
    scopes = _winners(options, votes, heading, atlas)
    most = max((votes[scope] for scope in scopes), default=0)
    # Beside one country's regions and some unknown names, a name from another country is a coincidence.
    of_one_kind = (
        most >= TELLING and most * 3 >= len(options) * 2 and (heading.level or not all(options.values()))
    )
    abroad = {country for country, _ in scopes} if of_one_kind and COUNTRIES not in scopes else set()

    def plausible(option: Option) -> bool:
        if option.scope is None or option.scope in scopes:
            return True
        if abroad:
            return not option.code and option.scope[0] in ("", *abroad)
        return not option.code or (not heading.level and {option.scope, *scopes} <= {COUNTRIES, US_STATES})

    left = {entry: found if entry[1] else list(filter(plausible, found)) for entry, found in options.items()}
    # Under a heading that does not say, Georgia beside both Texas and Japan is in doubt.
    mixed = {
        (found[0].scope, found[0].code) for found in left.values() if len(found) == 1 and not heading.level
    }
    # Where the codes fit two countries' regions equally, one that fits only the first settles nothing.
    torn = len({country for country, _ in scopes}) > 1 and not scopes <= {COUNTRIES, US_STATES}
    chosen = {}
    for entry, found in left.items():
        likely = [one for one in found if one.scope in scopes or (one.scope, one.code) in mixed]
        areas = list(dict.fromkeys(one.area for one in likely or found))
        if torn and len(areas) == 1 and found[0].code and not entry[1]:
            areas = []
        chosen[entry] = _outermost(list(filter(atlas.rates, areas)) or areas) if len(areas) > 1 else areas
    return _by_neighbours(chosen)


def _states_before_counties(options: Mapping[Entry, list[Option]]) -> Mapping[Entry, list[Option]]:
    """Texas is the state, unless it stands among other counties' bare names or beside a state."""

    def bare(option: Option) -> bool:
        return option.scope == US_COUNTIES and option.code

    if any(found and all(map(bare, found)) for found in options.values()):
        return options
    return {entry: [one for one in found if not bare(one)] for entry, found in options.items()}


def _fits(level: str, scope: Scope) -> bool:
    if level == "county":
        return scope not in (COUNTRIES, US_STATES)
    return scope == COUNTRIES if level == "country" else scope not in (COUNTRIES, US_COUNTIES)


def _winners(
    options: Mapping[Entry, list[Option]], votes: Counter[Scope], heading: AreaHeading, atlas: Atlas
) -> set[Scope]:
    """The kinds of area that explain most of the column."""
    most = max(votes.values(), default=0)
    as_headed = {
        scope: count for scope, count in votes.items() if heading.level and _fits(heading.level, scope)
    }
    best = max(as_headed.values(), default=0)
    headed = best * 2 > most
    scopes = {
        scope
        for scope, count in (as_headed if headed else votes).items()
        if count == (best if headed else most)
    }
    if headed and best < most:
        _refuse_disputed(options, scopes, {scope for scope, count in votes.items() if count == most})
    every = [one for found in options.values() for one in found if one.scope in scopes]
    if COUNTRIES in scopes and all(one.code for one in every):
        # Two or three countries' codes are often some country's provinces' too.
        scopes &= {COUNTRIES, US_STATES}
    if scopes & {COUNTRIES, US_STATES}:
        scopes.discard(US_COUNTIES)
    if heading.level == "state":
        scopes = {scope for scope in scopes if scope[0] in FEDERATIONS} or scopes
    if len(scopes) > 1:
        scopes = {one.scope for one in every if one.scope in scopes and atlas.rates(one.area)} or scopes
    return scopes


def _refuse_disputed(options: Mapping[Entry, list[Option]], headed: set[Scope], rivals: set[Scope]) -> None:
    def areas(found: list[Option], scopes: set[Scope]) -> set[str]:
        return {one.area for one in found if one.scope in scopes}

    disputed = [
        text
        for (text, _), found in options.items()
        if areas(found, headed) and areas(found, rivals) and not areas(found, headed) & areas(found, rivals)
    ]
    if disputed:
        raise FeedError(
            f"a column's heading and its other rows disagree on what kind of area these are: {some_of(disputed)}; "
            'say which with level = "country", or with within = "US" or the like, under [feed] in the pack'
        )


def _outermost(areas: list[str]) -> list[str]:
    """A region and its one province often share a name."""
    return [area for area in areas if not set(lineage(area)[1:-1]).intersection(areas)]


def _by_neighbours(chosen: dict[Entry, list[str]]) -> dict[Entry, list[str]]:
    """Among the counties of one state, a name that other states have too is that state's."""
    settled = [lineage(areas[0])[1:2] for areas in chosen.values() if len(areas) == 1 and "-" in areas[0]]
    if len(settled) < TELLING or len(set(settled)) > 1 or "-" not in settled[0][0]:
        return chosen
    return {
        entry: [area for area in areas if lineage(area)[1:2] == settled[0]] or areas
        for entry, areas in chosen.items()
    }
