"""One refresh: read the feeds, score every pack, and commit once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, timedelta
from itertools import groupby

from bot.home.app import App
from bot.home.clock import Clock
from bot.home.precedence import Precedence
from bot.refresh.intake import LIST, PLAIN, Intake, feed_key
from bot.refresh.lists import list_rows
from bot.refresh.publishing import status_rows
from bot.refresh.rating import nightly_series, rates_area, score_rules
from bot.refresh.sources import Source, configured, discard_copies, expand
from data.feeds.kinds import KINDS
from data.store import refreshes, scores, statuses
from data.store.connection import StoreError, transaction
from data.store.lock import sole_use
from data.store.refreshes import Change, Report, SourceReport
from data.store.scores import Series
from data.store.statuses import StatusRow
from flows.pack import Pack
from scoring.catalogue import CARRY_DAYS, METHODS
from scoring.compute import LackingFeed

LOCK_WAIT_SECONDS = 30

Progress = Callable[[str], None]


@dataclass
class Update:
    """What is to be written for one pack, worked out beforehand so that the write lock is held briefly."""

    pack: Pack
    series: dict[str, list[Series]] = field(default_factory=dict)
    rows: list[StatusRow] = field(default_factory=list)
    list_days: set[date] = field(default_factory=set)


def configured_sources(app: App) -> list[Source]:
    own = [source for pack in app.packs.own() for source in configured(pack.sources, app.home, pack.id)]
    return [*configured(app.settings.sources, app.home), *own]


def refresh(
    app: App, sources: Sequence[Source], *, accept_fewer: bool = False, progress: Progress = lambda step: None
) -> Report:
    db = app.db
    busy = StoreError("Another refresh is still running. Try again when it has finished.")
    with sole_use(app.home / "refresh.lock", LOCK_WAIT_SECONDS, busy):
        intake = Intake(app, accept_fewer)
        for source in expand(sources):
            progress(f"Reading {source.label}")
            intake.take(source)
        updates = []
        for pack in app.packs.all():
            progress(f"Scoring {pack.name}")
            try:
                updates.append(_update(app, pack, intake))
            except (ArithmeticError, LookupError, TypeError, ValueError) as error:
                # An operator's pack can set a method to anything; the other packs must still be scored.
                if pack not in app.packs.own():
                    raise
                why = f"it could not be scored ({error!r}); its statuses stand as they were"
                intake.reports.append(SourceReport(f"{pack.id}.toml", "refused", message=why))
        report = Report(
            finished=datetime.now(UTC),
            today=app.clock.today(),
            sources=tuple(intake.reports),
            changes=tuple(_change(app, update) for update in updates if update.rows or update.series),
            notes=(*dict.fromkeys(intake.notes), *app.packs.problems()),
            partial=not set(configured_sources(app)) <= set(sources),
        )
        progress("Saving")
        with transaction(db):
            _write(app, intake, updates)
            refreshes.add_report(db, report)
        app.statuses.forget()
        discard_copies(intake.copies, {record.sha256 for record in intake.records.values()})
    return report


def _write(app: App, intake: Intake, updates: list[Update]) -> None:
    for update in updates:
        for method, series in update.series.items():
            scores.put(app.db, update.pack.id, method, series)
        if update.list_days:
            statuses.withdraw_announced(app.db, update.pack.id, after=_settled(app, archived=False))
        statuses.put(app.db, update.pack.id, update.rows)
        statuses.add_list_days(app.db, update.pack.id, update.list_days)
    for record in intake.records.values():
        refreshes.put_feed(app.db, record)
    for address, validators in intake.validators.items():
        refreshes.put_validators(app.db, address, validators)


def _update(app: App, pack: Pack, intake: Intake) -> Update:
    update, today, key = Update(pack), app.clock.today(), feed_key(LIST, pack.id)
    if listed := intake.feeds.get(key):
        stored = statuses.by_day(app.db, pack.id, "published")
        update.rows += list_rows(
            pack, listed, stored, intake.records[key].areas_ever, today, _settled(app, archived=False)
        )
        update.list_days = {today, *listed.tables["list"]["since"]}
    rules = [rule for rule in pack.rule if rule.method]
    feeds = intake.feeds_of(pack)
    needed = dict.fromkeys(kind for rule in rules for kind in METHODS[rule.method].needs)
    if PLAIN not in feeds and (lacking := [KINDS[kind].title for kind in needed if kind not in feeds]):
        intake.notes.append(
            f"{pack.name} lacks: {'; '.join(lacking)}. What depends on that stands as it was."
        )
    try:
        versions = list(score_rules(pack, feeds))
    except LackingFeed:
        if PLAIN in feeds:
            intake.notes.append(
                f"{pack.name}: its feed has no area that the pack rates. Check `rates` and `region`."
            )
        return update
    for method, group in groupby(sorted(versions, key=lambda one: one[0].method), lambda one: one[0].method):
        if changed := list(nightly_series(list(group), scores.of_method(app.db, pack.id, method))):
            update.series[method] = changed
    rated = rates_area(pack, *rules)
    dropped = {
        area: feed.newest + timedelta(CARRY_DAYS + 1)
        for kind, feed in feeds.items()
        for area in intake.records[feed_key(kind, pack.id)].areas_ever - feed.areas
        if feed.newest and rated(area)
    }
    stored = statuses.by_day(app.db, pack.id, "computed")
    keys = [feed_key(kind, pack.id) for kind in feeds]
    # The archive was made from nearer data than the same feeds could give, so only new ones may change what is to come.
    same_feeds = all(
        key in intake.before and intake.before[key].sha256 == intake.records[key].sha256 for key in keys
    )
    settled = _settled(app, archived=same_feeds and PLAIN not in feeds and pack not in app.packs.own())
    update.rows += status_rows(Precedence(app.db, pack, date.max), versions, stored, dropped, today, settled)
    return update


def _settled(app: App, *, archived: bool) -> date:
    """Replaying an earlier day must not reopen what has since been in force, here or in the archive."""
    really = Clock().today()
    lived = really if archived else min(really, refreshes.latest_today(app.db))
    return max(app.clock.today(), lived)


def _change(app: App, update: Update) -> Change:
    timeline = statuses.by_day(app.db, update.pack.id, "computed") if update.rows else {}
    written = {(row.since, row.area) for row in update.rows}
    for row in update.rows:
        timeline.setdefault(row.since, {})[row.area] = row.status
    changed, before = 0, dict[str, str]()
    for day in sorted(timeline):
        changed += sum(
            before.get(area, now) != now and (day, area) in written for area, now in timeline[day].items()
        )
        before |= timeline[day]
    scored = {series.area for group in update.series.values() for series in group}
    return Change(update.pack.id, len(scored), len(update.rows), changed)
