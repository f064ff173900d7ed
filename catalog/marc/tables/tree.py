"""Any table as a tree of rows, each known among its siblings by a key. Comparing and merging work on that tree."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any, NamedTuple, get_args, get_origin

from catalog.marc.tables.definitions import CodeRow, TypeRow
from catalog.marc.tables.isbd_rows import IsbdRow
from catalog.marc.tables.json_values import field_types
from catalog.marc.tables.link_rows import LinkRow
from catalog.marc.tables.rows import IndicatorRow, PositionRow, RuleRow, SubfieldRow, ValueRow
from catalog.marc.tables.usual_rows import UsualRow


class Step(NamedTuple):
    """`group` is the field that holds the row. `rank` parts rows of one name: a position may differ by type."""

    group: str
    name: str
    rank: int = 0


# The way from a table down to one of its rows. Empty: the table's own row.
Place = tuple[Step, ...]

_GROUP_ORDER = (
    "indicators",
    "positions",
    "subfields",
    "values",
    "rules",
    "links",
    "usual",
    "isbd",
    "document_types",
    "record_types",
    "codes",
)


def row_name(row: Any) -> str:
    match row:
        case ValueRow():
            return row.value
        case SubfieldRow() | CodeRow() | TypeRow():
            return row.code
        case PositionRow():
            return row.name
        case IndicatorRow():
            return str(row.number)
        case RuleRow():
            return f"{row.kind} {row.subfield}".rstrip()
        case LinkRow():
            named = (row.role, row.record_type, row.tag, row.subfield and f"${row.subfield}", row.indicators)
            return " ".join(part.replace(" ", "#") for part in named if part)
        case IsbdRow():
            return row.indicators.ljust(2, "*")
        case UsualRow():
            return " / ".join(" ".join(codes) or "*" for codes in (row.record_types, row.document_types))
    raise TypeError(row)


@cache
def groups(kind: Any) -> tuple[str, ...]:
    """The fields of a row type that hold other rows, in the order of the published layout."""
    types = field_types(kind)
    return tuple(
        name for name in _GROUP_ORDER if get_origin(types.get(name)) is tuple and get_args(types[name])[0] is not str
    )


@cache
def cells(kind: Any) -> tuple[str, ...]:
    """Return the fields of a row type that hold no other rows."""
    return tuple(name for name in field_types(kind) if name not in groups(kind))


def keyed(group: str, rows: Iterable[Any]) -> dict[Step, Any]:
    seen: Counter[str] = Counter()
    found = {}
    for row in rows:
        name = row_name(row)
        found[Step(group, name, seen[name])] = row
        seen[name] += 1
    return found


def children(row: Any, group: str) -> dict[Step, Any]:
    return keyed(group, getattr(row, group))


def walk(row: Any, place: Place = ()) -> Iterator[tuple[Place, Any]]:
    """This row, then every row under it, from top to bottom of the printed table."""
    yield place, row
    kind: Any = type(row)
    for group in groups(kind):
        for step, child in children(row, group).items():
            yield from walk(child, (*place, step))
