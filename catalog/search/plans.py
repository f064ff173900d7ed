"""What the tables ask of the index, worked out once for each zone and subfield that records hold."""

from typing import NamedTuple

from catalog.marc.headings import tag_fits
from catalog.marc.tables.definitions import Definitions, cached_on_definitions
from catalog.marc.tables.rows import Index, Role, ZoneTable
from catalog.search import terms

_MOST_PLANS = 4_096


class SubfieldPlan(NamedTuple):
    """A mark has a space before it, so that `mark + mark.join(words)` is a run of terms."""

    own_mark: str  # empty: its words are never found
    index_mark: str  # empty: it feeds no index of words
    feeds: str  # the index


class ZonePlan(dict[str, SubfieldPlan]):
    """By subfield code. The value of a control zone has the empty code."""

    def __init__(self, tag: str, indicators: str, table: ZoneTable, definitions: Definitions) -> None:
        self.tag, self.table, self.definitions = tag, table, definitions
        self.index = table.indexed_as
        facts = [terms.indicator_term(tag, number, value) for number, value in enumerate(indicators[:2], 1)]
        self.facts = " " + " ".join([terms.zone_term(tag), *facts])

    def __missing__(self, code: str) -> SubfieldPlan:
        index = self._index_of(code)
        mark = terms.MARKS.get(Index.OTHER if index == Index.YEAR else index)
        is_hidden = not code or (self.table.unsearchable and not self.index)
        own_mark = "" if is_hidden else f" {terms.subfield_mark(self.tag, code)}"
        plan = self[code] = SubfieldPlan(own_mark, "" if mark is None else f" {mark}", index)
        return plan

    def _index_of(self, code: str) -> str:
        row = self.table.by_code.get(code)
        if not self.index or not code:
            return self.index
        if row and row.indexed_as:
            return row.indexed_as
        if self.table.indexed_subfields:
            return self.index if code in self.table.indexed_subfields else ""
        # A subfield that the table does not list is still coded if the family has a reference table for its code.
        is_coded = self.definitions.layout(row) if row else f"${code}" in self.definitions.references
        return self.index if code.isalpha() and not is_coded else ""


class Plans(dict[tuple[str, ...], ZonePlan]):
    """By tag and indicators, then the tag of the zone whose indexes it borrows, if any."""

    def __init__(self, definitions: Definitions, record_type_code: str) -> None:
        self.definitions = definitions
        record_type = definitions.record_type(record_type_code)
        self._name_patterns = (record_type.heading_tag, record_type.variant_tag) if record_type else ()
        self.dates, self.languages = (self._positions(role) for role in (Role.FIRST_DATE, Role.LANGUAGE))

    def __missing__(self, key: tuple[str, ...]) -> ZonePlan:
        if len(self) >= _MOST_PLANS:
            self.clear()
        tag, indicators, *lender = key
        table = self.definitions.zones.get(lender[0] if lender else tag) or ZoneTable(tag=tag)
        plan = self[key] = ZonePlan(tag, indicators, table, self.definitions)
        if not plan.index and any(tag_fits(tag, pattern) for pattern in self._name_patterns):
            plan.index = Index.NAME
        return plan

    def _positions(self, role: str) -> dict[str, slice]:
        return {
            table.tag: slice(row.start, row.end + 1)
            for table in self.definitions.control_zones
            for row in table.positions
            if row.role == role
        }


@cached_on_definitions
def plans_of(definitions: Definitions, record_type_code: str) -> Plans:
    """An authority is also found by the heading and the variants that its type names."""
    return Plans(definitions, record_type_code)
