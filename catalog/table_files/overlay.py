"""Lays a printed table over the zone that is there: the file's cells win, and all that it does not say is kept."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from catalog.marc.record import GUIDE_LENGTH, GUIDE_TAG
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.merge import interleaved
from catalog.marc.tables.rows import ChoiceRow, CodedRow, PositionRow, Row, Source, Status, SubfieldRow, ZoneTable
from catalog.marc.tables.tree import Place, children, groups, row_name, walk
from catalog.table_files.layout import folded
from catalog.table_files.zone_builder import PrintedZone

_STATED_LENGTH = re.compile(r"\(([0-9]{1,4})\s(?:positions?|caractères?)\)", re.IGNORECASE)
_TRANSFERRED_ONLY = "uniquementdansleszonestransferees"


def overlaid(printed: PrintedZone, definitions: Definitions) -> ZoneTable:
    new, old = printed.table, definitions.zones.get(printed.table.tag)
    if printed.is_complete:
        return new
    is_sure = old is not None and old.source != Source.INFERRED
    source = Source.PUBLISHED if printed.is_published else old.source if old and is_sure else Source.LOCAL
    table = _Overlay(definitions).row(old, new, old.source if old else "")
    return replace(
        table,
        label=_zone_label(table.label, old, definitions),
        source=str(source),
        documented_for=table.documented_for if source == table.source else (),
        help=new.help or table.help,
        record_types=new.record_types if printed.names_record_types else table.record_types,
    )


def with_borrowed_positions(table: ZoneTable, old: ZoneTable | None, definitions: Definitions) -> ZoneTable:
    """A new subfield takes its positions from the reference table of its code, which may come in the same import."""

    def borrowing(row: SubfieldRow) -> SubfieldRow:
        borrower = replace(row, positions_from=f"${row.code}", length=None)
        lender = None if row.positions or (old and row.code in old.by_code) else definitions.layout(borrower)
        return borrower if lender and row.length in (None, lender.length) else row

    return replace(table, subfields=tuple(map(borrowing, table.subfields)))


def kept_rows(printed: PrintedZone, table: ZoneTable) -> Iterator[Place]:
    """Return the rows of `table` that the file does not have. Those under such a row are not listed."""
    for place, row in walk(table):
        if isinstance(row, Row) and place not in printed.lines and place[:-1] in printed.lines:
            yield place


def allowed_types(row: Row, definitions: Definitions) -> set[str]:
    return {each.code for each in definitions.document_types if row.status(each.code) != Status.FORBIDDEN}


def clear_of(position: PositionRow, others: Sequence[PositionRow], definitions: Definitions) -> PositionRow | None:
    """Forbid the position in the types where one of `others` has its characters. Return None if no type is left."""
    overlapping = [other for other in others if other.start <= position.end and position.start <= other.end]
    allowed = allowed_types(position, definitions)
    taken = {code for other in overlapping for code in allowed_types(other, definitions)} & allowed
    if not taken:
        return position
    statuses = {each.code: position.status(each.code) for each in definitions.document_types}
    return replace(position, statuses=statuses | dict.fromkeys(taken, "I")) if allowed - taken else None


def _paired(old: Sequence[Any], new: Sequence[Any], definitions: Definitions) -> Iterator[tuple[Any, Any]]:
    """Rows of one name side by side, in the order of `new`. Positions of one name are told apart by their types."""
    unmatched: dict[str, list[int]] = {}
    for index, row in enumerate(old):
        unmatched.setdefault(row_name(row), []).append(index)
    pairs: dict[int, tuple[Any, Any]] = {}
    for index, row in enumerate(new, len(old)):
        if candidates := unmatched.get(row_name(row)):
            shared = _shared_with(row, old, definitions)
            match = max(candidates, key=shared)
            if shared(match) or not isinstance(row, PositionRow) or not allowed_types(row, definitions):
                candidates.remove(match)
                pairs[match] = old[match], row
                continue
        pairs[index] = None, row
    for index in interleaved(list(pairs), range(len(old))):
        yield pairs.get(index) or (old[index], None)


def _shared_with(row: Row, others: Sequence[Row], definitions: Definitions) -> Callable[[int], int]:
    return lambda index: len(allowed_types(row, definitions) & allowed_types(others[index], definitions))


class _Overlay:
    def __init__(self, definitions: Definitions) -> None:
        self.definitions = definitions

    def row(self, old: Any, new: Any, old_source: str) -> Any:
        """`old_source` is how sure the parent of `old` was."""
        kind: Any = type(new)
        old_source = (old and old.source) or old_source
        fields: dict[str, Any] = {group: self._rows(old, new, group, old_source) for group in groups(kind)}
        if old is None:
            return self._deduced(replace(new, **fields), None)
        fields |= {"label": new.label or old.label, "statuses": {**old.statuses, **new.statuses}}
        if old.source == Source.INFERRED:
            fields["source"] = ""
        if isinstance(new, CodedRow) and new.repeatable is not None:
            fields["repeatable"] = new.repeatable
        if isinstance(new, ChoiceRow) and new.values and old_source == Source.INFERRED:
            fields["partial"] = False
        return self._deduced(replace(old, **fields), old)

    def _rows(self, old: Any, new: Any, group: str, old_source: str) -> tuple[Any, ...]:
        given = getattr(new, group)
        rows = []
        for before, after in _paired(getattr(old, group, ()), given, self.definitions):
            if after is not None:
                rows.append(self.row(before, after, old_source))
            elif kept := clear_of(before, given, self.definitions) if group == "positions" else before:
                # A row that the file does not vouch for stays as unsure as it was.
                is_unsure = old_source == Source.INFERRED and getattr(kept, "source", None) == ""
                rows.append(replace(kept, source=Source.INFERRED.value) if is_unsure else kept)
        return tuple(rows)

    def _deduced(self, row: Any, old: Any) -> Any:
        """Deduce what the layout says only in a label, or not at all."""
        if isinstance(row, PositionRow) and old is None:
            return replace(row, transferred_only=_TRANSFERRED_ONLY in folded(row.label))
        if not isinstance(row, CodedRow):
            return row
        stated = int(match[1]) if (match := _STATED_LENGTH.search(row.label)) else None
        if row.positions and (old is None or children(old, "positions").keys() != children(row, "positions").keys()):
            return _with_own_positions(row, stated, is_first=not (old and old.positions))
        return replace(row, length=stated) if old is None and isinstance(row, SubfieldRow) else row


def _with_own_positions(row: Any, stated: int | None, *, is_first: bool) -> Any:
    fields: dict[str, Any] = {"positions_from": ""} if isinstance(row, SubfieldRow) else {}
    if getattr(row, "tag", "") == GUIDE_TAG:
        fields["length"] = GUIDE_LENGTH
    elif is_first or row.length:
        fields["length"] = stated or max(row.length or 0, *(position.end + 1 for position in row.positions))
    if is_first:
        fields["filler"] = filler_of(row.positions)
    return replace(row, **fields)


def filler_of(positions: Sequence[PositionRow]) -> str:
    """Return a dot if the positions list it as a value, as those of `$w` do, or else a blank."""
    return "." if any("." * position.width in position.by_value for position in positions) else " "


def _zone_label(label: str, old: ZoneTable | None, definitions: Definitions) -> str:
    """The published tables print a zone's label in capitals. Acronyms are known from the other labels."""
    if not label.isupper():
        return label
    if old and folded(old.label) == folded(label):
        return old.label
    labels = [row.label for table in definitions.zones.values() for row in (table, *table.subfields)]
    acronyms = set(re.findall(r"\b[A-Z]{3,}\b", " ".join(each for each in labels if not each.isupper())))
    text = re.sub(r"\w+", lambda word: word[0] if word[0] in acronyms else word[0].lower(), label)
    return text[0].upper() + text[1:]
