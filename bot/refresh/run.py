"""One refresh: read the feeds, score every pack, and commit once."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, timedelta
from itertools import groupby

from bot.home.app import App
from bot.home.clock import Clock
from bot.home.precedence import Precedence
from bot.refresh.clock_jump import undo_clock_jump
from bot.refresh.easing import implausible, never_eased
from bot.refresh.intake import FUTURE_GRACE, Intake, feed_key
from bot.refresh.lists import list_rows
from bot.refresh.publishing import status_rows
from bot.refresh.rating import nightly_series, rates_area, score_rules
from bot.refresh.sources import Source, configured, discard_copies, expand
from data.feeds.columns import listing
from data.feeds.kinds import KINDS, LIST, PLAIN
from data.feeds.model import Feed
from data.store import refreshes, scores, statuses
from data.store.connection import StoreError, transaction
from data.store.lock import sole_use
from data.store.refreshes import Change, Report, SourceReport
from data.store.scores import Series
from data.store.statuses import StatusRow
from flows.pack import Pack, Rule
from scoring.catalogue import CARRY_DAYS, DOUBTS, METHODS, Flag
from scoring.compute import LackingFeed, Scores

LOCK_WAIT_SECONDS = 30

Progress = Callable[[str], None]


@dataclass
class Update:
    """What is to be written for one pack, worked out beforehand so that the write lock is held briefly."""

    pack: Pack
    series: dict[str, list[Series]] = field(default_factory=dict)
    rows: list[StatusRow] = field(default_factory=list)
    list_days: set[date] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)
    failure: str = ""


class HeldError(Exception):
    """A new feed has been taken back, so every pack must be scored again."""


def configured_sources(app: App) -> list[Source]:
    own = [source for pack in app.packs.own() for source in configured(pack.sources, app.home, pack.id)]
    return [*configured(app.settings.sources, app.home), *own]


def refresh(
    app: App,
    sources: Sequence[Source],
    *,
    accept_fewer: bool = False,
    accept_easing: bool = False,
    progress: Progress = lambda step: None,
) -> Report:
    db = app.db
    busy = StoreError("Another refresh is still running. Try again when it has finished.")
    with sole_use(app.home / "refresh.lock", LOCK_WAIT_SECONDS, busy):
        intake = Intake(app, accept_fewer, accept_easing, notes=undo_clock_jump(app))
        for source in expand(sources):
            progress(f"Reading {source.label}")
            intake.take(source)
        updates = _updates(app, intake, progress)
        failed = (
            SourceReport(f"{one.pack.id}.toml", "refused", message=one.failure)
            for one in updates
            if one.failure
        )
        notes = (*intake.notes, *(note for update in updates for note in update.notes))
        report = Report(
            finished=datetime.now(UTC),
            today=app.clock.today(),
            sources=(*intake.reports, *failed),
            changes=tuple(_change(app, update) for update in updates if update.rows or update.series),
            notes=(*dict.fromkeys(notes), *app.packs.problems()),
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
            statuses.withdraw_announced(
                app.db, update.pack.id, after=_settled(app, update.pack, archived=False)
            )
        statuses.put(app.db, update.pack.id, update.rows)
        statuses.add_list_days(app.db, update.pack.id, update.list_days)
    for record in intake.records.values():
        refreshes.put_feed(app.db, record)
    for key, day in intake.accepted.items():
        refreshes.put_accepted(app.db, key, day)
    for address, validators in intake.validators.items():
        refreshes.put_validators(app.db, address, validators)


def _updates(app: App, intake: Intake, progress: Progress) -> list[Update]:
    updates = []
    for pack in app.packs.all():
        progress(f"Scoring {pack.name}")
        update = Update(pack)
        try:
            _import_list(app, update, intake)
            _score(app, update, intake)
        except HeldError:
            return _updates(app, intake, progress)
        except (ArithmeticError, LookupError, TypeError, ValueError) as error:
            # An operator's pack can set a method to anything; the other packs must still be scored.
            if pack not in app.packs.own():
                raise
            update = Update(
                pack, failure=f"it could not be scored ({error!r}); its statuses stand as they were"
            )
        updates.append(update)
    return updates


def _import_list(app: App, update: Update, intake: Intake) -> None:
    pack = update.pack
    today, key = app.clock.today(pack.timezone), feed_key(LIST, pack.id)
    if listed := intake.feeds.get(key):
        stored = statuses.by_day(app.db, pack.id, "published")
        update.rows += list_rows(
            pack, listed, stored, intake.records[key].areas_ever, today, _settled(app, pack, archived=False)
        )
        update.list_days = {today, *listed.tables["list"]["since"]}


def _score(app: App, update: Update, intake: Intake) -> None:
    pack, today = update.pack, app.clock.today(update.pack.timezone)
    rules = [rule for rule in pack.rule if rule.method]
    feeds = intake.feeds_of(pack)
    keys = {name: feed_key(name, pack.id) for name in feeds}
    needed = dict.fromkeys(kind for rule in rules for kind in METHODS[rule.method].needs)
    if PLAIN not in feeds and (lacking := [KINDS[kind].title for kind in needed if kind not in feeds]):
        update.notes.append(
            f"{pack.name} lacks: {'; '.join(lacking)}. What depends on that stands as it was."
        )
    try:
        versions = list(score_rules(pack, feeds))
    except LackingFeed:
        if PLAIN in feeds:
            update.notes.append(
                f"{pack.name}: its feed has no area that the pack rates. Check `rates` and `region`."
            )
        return
    new = {keys[name]: feed for name, feed in feeds.items() if intake.changed(keys[name])}
    for method, found in groupby(sorted(versions, key=lambda one: one[0].method), lambda one: one[0].method):
        group, series = list(found), scores.of_method(app.db, pack.id, method)
        for rule, run in group:
            if rule is pack.nearest_rule(today) and min(today, run.last_day) <= (rule.until or today):
                _hold_if_implausible(intake, new, rule, run, series)
                update.notes += _flag_notes(pack, run)
        if changed := list(nightly_series(group, series)):
            update.series[method] = changed
    rated = rates_area(pack, *rules)
    dropped = {
        area: feed.newest + timedelta(CARRY_DAYS + 1)
        for name, feed in feeds.items()
        for area in intake.records[keys[name]].areas_ever - feed.areas
        if feed.newest and rated(area)
    }
    stored, precedence = statuses.by_day(app.db, pack.id, "computed"), Precedence(app.db, pack, date.max)
    # The archive was made from nearer data than the same feeds could give, so only new ones may change what is to come.
    settled = _settled(app, pack, archived=not new and PLAIN not in feeds and pack not in app.packs.own())
    rows = status_rows(precedence, versions, stored, dropped, today, settled)
    accepted = max((feed.accepted or date.min for feed in feeds.values()), default=date.min)
    update.rows += never_eased(precedence, rows, stored, versions, accepted)


def _hold_if_implausible(
    intake: Intake, new: dict[str, Feed], rule: Rule, run: Scores, stored: dict[str, Series]
) -> None:
    clock = intake.app.clock
    rehearsal = clock.replay is not None and clock.replay < refreshes.latest_today(
        intake.app.db, Clock().today()
    )
    if intake.accept_easing or rehearsal or not new or not (found := implausible(rule, run, stored)):
        return
    eased = {one.area for one in found.easings}
    if culprits := [key for key, feed in new.items() if feed.areas & eased]:
        for key in culprits:
            intake.hold(key, str(found))
        raise HeldError


def _flag_notes(pack: Pack, run: Scores) -> Iterator[str]:
    flags = run.flags.loc[str(run.last_day)]

    def flagged(which: int) -> str:
        return listing((str(area) for area, found in flags.items() if found & which), most=20)

    if areas := flagged(int(DOUBTS)):
        yield (
            f"{pack.name}: the counts of {areas} have collapsed or stopped, so their statuses "
            "are not eased. If the counts are right, refresh again with --accept-easing."
        )
    if areas := flagged(int(Flag.NO_POPULATION)):
        yield (
            f"{pack.name}: no population, and so no score, for {areas}. "
            "Refresh with a table that has the columns area and population."
        )


def _settled(app: App, pack: Pack, *, archived: bool) -> date:
    """Replaying an earlier day must not reopen what has since been in force, here or in the archive."""
    really = Clock().today(pack.timezone)
    lived = really if archived else min(really, refreshes.latest_today(app.db, really + FUTURE_GRACE))
    return max(app.clock.today(pack.timezone), lived)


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
