"""Reading feeds, and deciding which may replace the last good one of its kind."""

from dataclasses import dataclass, field
from datetime import timedelta
from pathlib import Path

from bot.home.app import App
from bot.home.clock import Clock
from bot.refresh.lists import status_named
from bot.refresh.rating import feed_kinds
from bot.refresh.sources import Source, fetch
from data.feeds.kinds import KINDS, FeedError
from data.feeds.read import Feed, read_feed
from data.places import lineage
from data.store import refreshes
from data.store.refreshes import FeedRecord, SourceReport, Validators
from flows.pack import Pack

PLAIN, LIST = "plain", "published_list"
# A time zone or two ahead is honest; further is a typing error that would make every later feed look older.
FUTURE_GRACE = timedelta(2)


def feed_key(kind: str, pack: str) -> str:
    return f"{kind}:{pack}" if kind in (PLAIN, LIST) else kind


def read(app: App, path: Path, pack: Pack | None) -> Feed:
    def resolve(text: str) -> str | None:
        # A code in a column of areas is an area's id, whatever else it could stand for.
        for attempt in (text, f"area:{text}"):
            lookup = app.places.find(attempt, fuzzy=False, pack=pack)
            if lookup.match:
                return lookup.match.area
        # Of several places by one name, only one may be an area that the pack rates, as Georgia among countries.
        rated = {
            place.area
            for place in app.places.find(text, fuzzy=False, pack=pack).candidates
            if pack
            and place.kind in pack.rates
            and any(rule.rates(lineage(place.area)) for rule in pack.rule)
        }
        return rated.pop() if len(rated) == 1 else None

    return read_feed(path, resolve=resolve)


@dataclass
class Intake:
    """The feeds of one refresh. Nothing here writes to the database."""

    app: App
    accept_fewer: bool = False
    reports: list[SourceReport] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    validators: dict[str, Validators] = field(default_factory=dict)
    feeds: dict[str, Feed] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.copies = self.app.home / "feeds"
        self.before = refreshes.feeds(self.app.db)
        self.records = dict(self.before)

    def take(self, source: Source) -> None:
        sha256 = ""
        try:
            fetched = fetch(source, self.copies, refreshes.validators(self.app.db, source.key))
            sha256 = fetched.sha256
            pack = self.app.packs.get(source.pack) if source.pack else None
            feed = read(self.app, self.copies / sha256, pack)
            report = self._admit(source, feed, sha256, self._owner(feed, pack))
        except (FeedError, LookupError) as error:
            self.reports.append(SourceReport(source.label, "refused", sha256=sha256, message=str(error)))
            return
        self.reports.append(report)
        if source.is_url:
            self.validators[source.key] = fetched

    def _owner(self, feed: Feed, pack: Pack | None) -> str:
        """The pack that a plain feed or a list belongs to."""
        if feed.kind not in (PLAIN, LIST):
            return ""
        if feed.kind == PLAIN:
            fitting = (
                [pack] if pack else [own for own in self.app.packs.own() if any(r.method for r in own.rule)]
            )
        else:
            words = set(feed.tables["list"]["status"])
            packs = [pack] if pack else self.app.packs.all()
            fitting = [one for one in packs if all(status_named(one, word) for word in words)]
            if pack and not fitting:
                word = min(word for word in words if not status_named(pack, word))
                raise FeedError(f'{pack.id} has no status "{word}"; use one of: {", ".join(pack.status)}')
        if len(fitting) != 1:
            raise FeedError(f"this is a {KINDS[feed.kind].title}, but for which pack? Name it with --pack")
        return fitting[0].id

    def _admit(self, source: Source, feed: Feed, sha256: str, owner: str) -> SourceReport:
        key = feed_key(feed.kind, owner)
        known = self.records.get(key)
        if feed.kind != LIST and feed.newest and feed.newest > Clock().today() + FUTURE_GRACE:
            raise FeedError(f"it has counts for {feed.newest}, which is in the future")
        if known and feed.kind == LIST:
            self._refuse_older_list(feed, known)
        elif known:
            if feed.newest and known.newest and feed.newest < known.newest:
                why = f"older than the stored feed, which runs to {known.newest}; that one stands"
                return SourceReport(source.label, "older", feed.kind, sha256, feed.newest, why)
            gone = known.area_count - len(feed.areas & known.areas_ever)
            if gone >= max(1, known.area_count // 10) and not self.accept_fewer:
                raise FeedError(
                    f"{gone} of its {known.area_count} areas are gone; if that is intended, use --accept-fewer"
                )
        ever = feed.areas | (known.areas_ever if known else frozenset())
        self.records[key] = FeedRecord(key, sha256, feed.newest, len(feed.areas), ever)
        self.feeds[key] = feed
        self.notes += (f"{source.label}: {note}" for note in feed.notes)
        same = known is not None and known.sha256 == sha256
        return SourceReport(source.label, "unchanged" if same else "read", feed.kind, sha256, feed.newest)

    def _refuse_older_list(self, feed: Feed, known: FeedRecord) -> None:
        """It would pass for a correction, and bring back statuses that the authority has since withdrawn."""
        if self.accept_fewer or not (feed.newest and known.newest) or feed.newest >= known.newest:
            return
        # An announcement may be taken back until its day comes, though not by a file lying beside it.
        if known.newest <= self.app.clock.today() or known.key in self.feeds:
            raise FeedError(
                f"it is older than the stored list, which has a status from {known.newest}; "
                "if it is to replace that one, use --accept-fewer"
            )

    def feeds_of(self, pack: Pack) -> dict[str, Feed]:
        """Those that the pack's methods read."""
        kinds = dict.fromkeys(kind for rule in pack.rule if rule.method for kind in feed_kinds(rule))
        return {kind: feed for kind in kinds if (feed := self.feed(kind, pack))}

    def feed(self, kind: str, pack: Pack) -> Feed | None:
        """Tonight's, or else the last good copy."""
        key = feed_key(kind, pack.id)
        record = self.records.get(key)
        if key not in self.feeds and record and (self.copies / record.sha256).exists():
            try:
                self.feeds[key] = read(self.app, self.copies / record.sha256, pack)
            except FeedError as error:
                self.notes.append(f"The kept copy of the {KINDS[kind].title} is unusable: {error}")
        return self.feeds.get(key)
