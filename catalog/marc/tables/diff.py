"""What differs between two versions of a table. `catalog.table_edits.wording.describe_change` words it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from enum import StrEnum
from typing import Any, NamedTuple

from catalog.marc.tables.tree import Place, cells, children, groups


class ChangeKind(StrEnum):
    ADDED = "added"  # `new` is the row
    REMOVED = "removed"  # `old` is the row
    CHANGED = "changed"  # `old` and `new` are the values of `field`
    REORDERED = "reordered"  # `old` and `new` are the names of the rows in `field`


class Change(NamedTuple):
    """A row that comes or goes with its parent is not listed on its own."""

    kind: ChangeKind
    place: Place = ()
    field: str = ""
    old: Any = None
    new: Any = None
    document_types: tuple[str, ...] = ()  # for `statuses`: the columns that went from the letter `old` to `new`


def changes(old: Any, new: Any) -> list[Change]:
    """`old` and `new` are `ZoneTable`s, or two other values of one type; None is a table that does not exist."""
    return list(_compare(old, new, ()))


def _compare(old: Any, new: Any, place: Place) -> Iterator[Change]:
    if old == new:
        return
    if old is None or new is None:
        yield Change(ChangeKind.ADDED if old is None else ChangeKind.REMOVED, place, old=old, new=new)
        return
    kind: Any = type(old)
    for name in cells(kind):
        before, after = getattr(old, name), getattr(new, name)
        if name == "statuses":
            yield from _status_changes(before, after, place)
        elif before != after:
            yield Change(ChangeKind.CHANGED, place, name, before, after)
    for group in groups(kind):
        before, after = children(old, group), children(new, group)
        for step in after | before:
            yield from _compare(before.get(step), after.get(step), (*place, step))
        was, now = [step for step in before if step in after], [step for step in after if step in before]
        if was != now:
            yield Change(ChangeKind.REORDERED, place, group, [s.name for s in was], [s.name for s in now])


def _status_changes(old: Mapping[str, str], new: Mapping[str, str], place: Place) -> Iterator[Change]:
    columns = defaultdict(list)
    for column in {**new, **old}:
        if old.get(column) != new.get(column):
            columns[old.get(column, ""), new.get(column, "")].append(column)
    for (before, after), changed in columns.items():
        yield Change(ChangeKind.CHANGED, place, "statuses", before, after, tuple(changed))
