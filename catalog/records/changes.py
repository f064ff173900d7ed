"""What has been created, changed or deleted, in an order in which a reader misses nothing.

Neither a date nor an id gives such an order: on PostgreSQL, a transaction may commit after one that began later.
So a writer only marks its records, and readers give positions to the marks that they can see, which are committed.
Whatever commits afterwards gets a later position than any that was handed out, and writers never wait for one another.
"""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from django.db import connection, transaction

from catalog.models import ChangeFeed, Record, RecordChange
from catalog.models.changes import new_epoch
from catalog.support.chunks import QUERY_SIZE, chunks
from catalog.support.pacing import Pace

_COPIED = ["format_code", "is_authority", "identifier"]
_PLACED_AT_ONCE = 5_000


class StaleCursor(Exception):
    """The cursor comes from another catalogue, or from before this one was restored from a backup."""


class Cursor(NamedTuple):
    """A place in the feed."""

    epoch: str
    position: int


class FeedPage(NamedTuple):
    changes: list[tuple[RecordChange, Record | None]]  # each record as it is now, if it still exists
    cursor: Cursor  # after these changes
    has_next: bool


def mark_changed(record_ids: Iterable[int]) -> None:
    """Send these records to the end of the feed. Call this in the transaction that has written them."""
    copied = ", ".join(_COPIED)
    replaced = ", ".join(f"{column} = excluded.{column}" for column in ["changed_at", *_COPIED])
    with connection.cursor() as cursor:
        for ids in chunks(record_ids, QUERY_SIZE):
            cursor.execute(
                f"INSERT INTO {RecordChange._meta.db_table} (record_id, changed_at, {copied}) "
                f"SELECT id, updated_at, {copied} FROM {Record._meta.db_table} "
                f"WHERE id IN ({', '.join(['%s'] * len(ids))}) "
                f"ON CONFLICT (record_id) DO UPDATE SET position = NULL, {replaced}",
                ids,
            )


def cursor_at(moment: datetime | None) -> Cursor:
    """Return the place before the first change made at this moment or later, or else before every change."""
    feed = _place_new_changes()
    if moment is None:
        return Cursor(feed.epoch, 0)
    later = RecordChange.objects.filter(position__lte=feed.last_position, changed_at__gte=moment)
    first = later.order_by("position").values_list("position", flat=True).first()
    return Cursor(feed.epoch, first - 1 if first else feed.last_position)


def changes_after(cursor: Cursor, limit: int, *, authorities: bool | None = None) -> FeedPage:
    """Return the next changes, each record once. Raises `StaleCursor`."""
    feed = _place_new_changes()
    if cursor.epoch != feed.epoch or cursor.position > feed.last_position:
        raise StaleCursor
    following = RecordChange.objects.filter(position__gt=cursor.position, position__lte=feed.last_position)
    if authorities is not None:
        following = following.filter(is_authority=authorities)
    found = list(following.order_by("position")[: limit + 1])
    changes, has_next = found[:limit], len(found) > limit
    records = Record.objects.in_bulk([change.record_id for change in changes])
    reached = changes[-1].position if has_next else None
    return FeedPage(
        [(change, records.get(change.record_id)) for change in changes],
        Cursor(feed.epoch, reached or feed.last_position),
        has_next,
    )


def forget_cursors() -> None:
    """Refuse every cursor given so far, because the catalogue has gone back in time."""
    ChangeFeed.objects.update(epoch=new_epoch())


def _place_new_changes() -> ChangeFeed:
    """Give a position to every committed change that has none, oldest first, and return the feed as it then is."""
    ChangeFeed.objects.get_or_create(pk=1)
    pace, goes_on = Pace(), RecordChange.objects.filter(position=None).exists()
    while goes_on:
        with pace.giving_way():
            goes_on = _place_some() == _PLACED_AT_ONCE
    return ChangeFeed.objects.get()


@transaction.atomic
def _place_some() -> int:
    feed = ChangeFeed.objects.select_for_update().get()
    # A locked mark is being written again: its turn comes when that writer has finished.
    unplaced = RecordChange.objects.select_for_update(skip_locked=True).filter(position=None)
    marks = unplaced.order_by("position", "changed_at").values_list("changed_at", "record_id")[:_PLACED_AT_ONCE]
    places = [(position, pk) for position, (_at, pk) in enumerate(sorted(marks), feed.last_position + 1)]
    with connection.cursor() as cursor:
        cursor.executemany(f"UPDATE {RecordChange._meta.db_table} SET position = %s WHERE record_id = %s", places)
    feed.last_position += len(places)
    feed.save()
    return len(places)
