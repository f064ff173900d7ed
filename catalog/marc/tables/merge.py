"""A three-way merge of tables, cell by cell. Where both sides changed one thing, ours stays."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from catalog.marc.tables.tree import Place, Step, cells, children, groups

Table = TypeVar("Table")
Key = TypeVar("Key")


class Conflict(NamedTuple):
    """With no `field`, `ours` and `theirs` are rows, and one of them is None: that side deleted it."""

    place: Place
    field: str
    ours: Any
    theirs: Any
    document_types: tuple[str, ...] = ()


def merge(base: Table | None, ours: Table | None, theirs: Table | None) -> tuple[Table | None, list[Conflict]]:
    """Return `ours`, with what changed from `base` to `theirs`. None is a table that does not exist."""
    conflicts: list[Conflict] = []
    return _row(base, ours, theirs, (), conflicts), conflicts


def _row(base: Any, ours: Any, theirs: Any, place: Place, conflicts: list[Conflict]) -> Any:
    if theirs in (base, ours):
        return ours
    if ours == base:
        return theirs
    if ours is None or theirs is None:
        conflicts.append(Conflict(place, "", ours, theirs))
        return ours
    merged: dict[str, Any] = {}
    kind: Any = type(ours)
    for name in cells(kind):
        was, mine, other = getattr(base, name, None), getattr(ours, name), getattr(theirs, name)
        if name == "statuses":
            merged[name] = _statuses(was or {}, mine, other, place, conflicts)
        elif base is not None and mine == was:
            merged[name] = other
        elif other != mine and (base is None or other != was):
            conflicts.append(Conflict(place, name, mine, other))
    for group in groups(kind):
        was = children(base, group) if base is not None else {}
        merged[group] = _rows(was, children(ours, group), children(theirs, group), place, conflicts)
    return replace(ours, **merged)


def _statuses(
    base: Mapping[str, str], ours: Mapping[str, str], theirs: Mapping[str, str], place: Place, conflicts: list[Conflict]
) -> dict[str, str]:
    merged: dict[str, str] = {}
    disputed: dict[tuple[str, str], list[str]] = {}
    for column in {**ours, **theirs}:
        was, mine, other = base.get(column, ""), ours.get(column, ""), theirs.get(column, "")
        if letter := other if mine == was else mine:
            merged[column] = letter
        if len({was, mine, other}) == 3:
            disputed.setdefault((mine, other), []).append(column)
    conflicts += [Conflict(place, "statuses", *letters, tuple(columns)) for letters, columns in disputed.items()]
    return merged


def _rows(
    base: dict[Step, Any], ours: dict[Step, Any], theirs: dict[Step, Any], place: Place, conflicts: list[Conflict]
) -> tuple[Any, ...]:
    reordered_by_us = [step for step in ours if step in base] != [step for step in base if step in ours]
    leading, other = (ours, theirs) if reordered_by_us or not base else (theirs, ours)
    rows = (
        _row(base.get(step), ours.get(step), theirs.get(step), (*place, step), conflicts)
        for step in interleaved(list(leading), list(other))
    )
    return tuple(row for row in rows if row is not None)


def interleaved(leading: Sequence[Key], other: Sequence[Key]) -> list[Key]:
    """`leading` in its order, and what only `other` has, each after the key that it follows there."""
    known = set(leading)
    followers: dict[Key | None, list[Key]] = {}
    anchor = None
    for key in other:
        if key in known:
            anchor = key
        else:
            followers.setdefault(anchor, []).append(key)
    return followers.get(None, []) + [each for key in leading for each in (key, *followers.get(key, ()))]
