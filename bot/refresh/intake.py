"""Taking in feeds, and deciding which may replace the last good one of its kind."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import timedelta
from pathlib import Path

from bot.home.app import App
from bot.home.clock import Clock
from bot.refresh.easing import MIN_AREAS
from bot.refresh.lists import status_named
from bot.refresh.rating import feed_kinds
from bot.refresh.reading import emptiness, open_file, read, read_as_named, refuse_empty
from bot.refresh.sources import Source, fetch
from data.feeds.atlas import scope_of
from data.feeds.kinds import KINDS, LIST, OWN_KINDS, PLAIN, POPULATIONS, FeedError
from data.feeds.read import Feed, FeedFile
from data.store import refreshes
from data.store.refreshes import FeedRecord, SourceReport, Validators
from flows.pack import Pack

# A time zone or two ahead is honest; further is a typing error that would make every later feed look older.
FUTURE_GRACE = timedelta(2)


def feed_key(name: str, pack: str) -> str:
    """`name` is a kind, or as `name_among` gives it."""
    kind, colon, rest = name.partition(":")
    return f"{kind}:{pack}{colon}{rest}" if kind in OWN_KINDS else kind


def name_among(feed: Feed, others: Mapping[str, frozenset[str]]) -> str:
    """A pack may have a feed of countries, and others of some country's regions. `others` are its areas by name."""
    same_kind = {name: areas for name, areas in others.items() if name.partition(":")[0] == feed.kind}
    if feed.kind not in (PLAIN, POPULATIONS) or not same_kind:
        return feed.kind
    for name, areas in same_kind.items():
        if _scope(areas) == _scope(feed.areas) or len(areas & feed.areas) * 2 > len(feed.areas):
            return name
    return f"{feed.kind}:{_scope(feed.areas)}"


def _scope(areas: Iterable[str]) -> str:
    country, depth = Counter(map(scope_of, sorted(areas))).most_common(1)[0][0]
    return f"{country}{depth}"


@dataclass
class Intake:
    """The feeds of one refresh. Nothing here writes to the database."""

    app: App
    accept_fewer: bool = False
    accept_easing: bool = False
    reports: list[SourceReport] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    validators: dict[str, Validators] = field(default_factory=dict)
    feeds: dict[str, Feed] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.copies = self.app.home / "feeds"
        self.before = refreshes.feeds(self.app.db)
        self.records = dict(self.before)
        self.accepted = refreshes.accepted(self.app.db)
        self._latest = Clock().today() + FUTURE_GRACE

    def take(self, source: Source) -> None:
        sha256 = ""
        try:
            fetched = fetch(source, self.copies, refreshes.validators(self.app.db, source.key))
            sha256 = fetched.sha256
            report = self._admit(source, *self._read(source, self.copies / sha256), sha256)
        except (FeedError, LookupError) as error:
            self.reports.append(SourceReport(source.label, "refused", sha256=sha256, message=str(error)))
            return
        self.reports.append(report)
        if source.is_url:
            self.validators[source.key] = fetched

    def _read(self, source: Source, path: Path) -> tuple[Feed, Pack | None]:
        """With the pack that it belongs to, unless it is a publisher's."""
        if source.pack:
            pack = self.app.packs.get(source.pack)
            feed = read_as_named(self.app, path, pack, source.label)
            return feed, pack if feed.kind in OWN_KINDS else None
        scoring = [own for own in self.app.packs.own() if any(rule.method for rule in own.rule)]
        try:
            file = open_file(path, None, source.label)
        except FeedError:
            if len(scoring) != 1 or not scoring[0].feed:
                raise
            file = open_file(path, scoring[0], source.label)
        if file.kind not in OWN_KINDS:
            return read(self.app, file, None), None
        pack = self._owner(file, scoring)
        return read(self.app, open_file(path, pack, source.label) if pack.feed else file, pack), pack

    def _owner(self, file: FeedFile, scoring: list[Pack]) -> Pack:
        fitting = scoring
        if file.kind == LIST:
            words = file.status_words()
            fitting = [one for one in self.app.packs.all() if all(status_named(one, word) for word in words)]
        if len(fitting) != 1:
            if not any(pack.feed or pack.areas for pack in fitting):
                # What no pack could read is better refused for that.
                read(self.app, file, None)
            raise FeedError(f"this is a {KINDS[file.kind].title}, but for which pack? Name it with --pack")
        return fitting[0]

    def _admit(self, source: Source, feed: Feed, pack: Pack | None, sha256: str) -> SourceReport:
        key = feed.kind
        if pack:
            areas = {name: self.records[feed_key(name, pack.id)].areas_ever for name in self._names(pack)}
            key = feed_key(name_among(feed, areas), pack.id)
        known = self.records.get(key)
        if feed.kind == LIST and pack:
            self._check_list(feed, pack, known)
        elif feed.newest and feed.newest > self._latest:
            raise FeedError(f"it has counts for {feed.newest}, which is in the future")
        elif known:
            # A feed from the future was let in by a wrong clock, and outranks nothing.
            if feed.newest and known.newest and feed.newest < known.newest <= self._latest:
                why = f"older than the stored feed, which runs to {known.newest}; that one stands"
                return SourceReport(source.label, "older", feed.kind, sha256, feed.newest, why)
            gone = known.area_count - len(feed.areas & known.areas_ever)
            if gone >= max(1, known.area_count // 10) and not self.accept_fewer:
                raise FeedError(
                    f"{gone} of its {known.area_count} areas are gone; if that is intended, use --accept-fewer"
                )
        if self.accept_easing and feed.newest and feed.kind != LIST:
            self.accepted[key] = feed.newest
        elif emptiness(feed) and not ((last := self._feed(key, pack)) and emptiness(last)):
            refuse_empty(feed)
        ever = feed.areas | (known.areas_ever if known else frozenset())
        self.records[key] = FeedRecord(key, sha256, feed.newest, len(feed.areas), ever)
        self.feeds[key] = feed
        self.notes += (f"{source.label}: {note}" for note in feed.notes)
        same = known is not None and known.sha256 == sha256
        return SourceReport(source.label, "unchanged" if same else "read", feed.kind, sha256, feed.newest)

    def _check_list(self, feed: Feed, pack: Pack, known: FeedRecord | None) -> None:
        if strange := sorted(
            word for word in set(feed.tables["list"]["status"]) if not status_named(pack, word)
        ):
            raise FeedError(f'{pack.id} has no status "{strange[0]}"; use one of: {", ".join(pack.status)}')
        if self.accept_fewer or not (known and feed.newest and known.newest):
            return
        # An older list would pass for a correction, and bring back statuses that have since been withdrawn.
        # An announcement may be taken back until its day comes, though not by a file lying beside it.
        today = self.app.clock.today(pack.timezone)
        if feed.newest < known.newest and (known.newest <= today or known.key in self.feeds):
            raise FeedError(
                f"it is older than the stored list, which has a status from {known.newest}; "
                "if it is to replace that one, use --accept-fewer"
            )
        rule, gone = pack.nearest_rule(today), known.area_count - len(feed.areas & known.areas_ever)
        frees = rule.unlisted and pack.status[rule.unlisted].lenient
        if frees and gone >= max(MIN_AREAS, known.area_count / 2) and not self.accept_easing:
            raise FeedError(
                f"{gone} of its {known.area_count} areas are gone, and would be {rule.unlisted}; "
                "if that is intended, use --accept-easing"
            )

    def changed(self, key: str) -> bool:
        return key not in self.before or self.before[key].sha256 != self.records[key].sha256

    def hold(self, key: str, why: str) -> None:
        """Take a new feed back, so that the last good one stands."""
        sha256 = self.records.pop(key).sha256
        del self.feeds[key]
        if key in self.before:
            self.records[key] = self.before[key]
        self.reports = [
            SourceReport(one.source, "refused", sha256=sha256, message=why) if one.sha256 == sha256 else one
            for one in self.reports
        ]

    def _names(self, pack: Pack) -> list[str]:
        """Of the pack's own feeds."""
        parts = (key.split(":") for key in self.records)
        return [":".join((kind, *rest[1:])) for kind, *rest in parts if rest[:1] == [pack.id]]

    def feeds_of(self, pack: Pack) -> dict[str, Feed]:
        """Those that the pack's methods read, by name: tonight's, or else the last good copies."""
        kinds = dict.fromkeys(kind for rule in pack.rule if rule.method for kind in feed_kinds(rule))
        own = [name for name in self._names(pack) if kinds and name != LIST]
        return {
            name: replace(feed, accepted=self.accepted.get(key))
            for name in dict.fromkeys((*kinds, *own))
            if (feed := self._feed(key := feed_key(name, pack.id), pack))
        }

    def _feed(self, key: str, pack: Pack | None) -> Feed | None:
        record, kind = self.records.get(key), key.partition(":")[0]
        if key not in self.feeds and record and (path := self.copies / record.sha256).exists():
            try:
                if pack and kind in OWN_KINDS:
                    self.feeds[key] = read_as_named(self.app, path, pack)
                else:
                    self.feeds[key] = read(self.app, open_file(path, None), None)
            except FeedError as error:
                self.notes.append(f"The kept copy of the {KINDS[kind].title} is unusable: {error}")
        return self.feeds.get(key)
