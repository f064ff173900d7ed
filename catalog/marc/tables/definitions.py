"""Everything known about one format, as the validator and the forms read it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from catalog.marc.record import GUIDE_TAG, MarcRecord, Zone, is_control_tag
from catalog.marc.tables.guide import GuidePattern
from catalog.marc.tables.link_rows import LinkKind, LinkRole
from catalog.marc.tables.rows import CodedRow, Status, SubfieldRow, ZoneTable


@dataclass(frozen=True, kw_only=True)
class TypeRow:
    """A document type or a record type. `guide_codes` is a `GuidePattern`."""

    code: str
    label: str
    guide_codes: str = ""
    provisional: bool = False
    heading_tag: str = ""  # authority record types only
    variant_tag: str = ""
    is_part: bool = False  # its records are analytics, whose 001 names their host

    @cached_property
    def pattern(self) -> GuidePattern:
        return GuidePattern.parse(self.guide_codes)


@dataclass(frozen=True, kw_only=True)
class CodeRow:
    code: str
    label: str
    source: str = ""
    equivalent: str = ""  # the same thing in an international list: ISO 15924 for a script


@dataclass(frozen=True, kw_only=True)
class CodeListTable:
    name: str
    label: str
    partial: bool = True  # an unlisted code is a warning, not an error
    codes: tuple[CodeRow, ...] = ()

    @cached_property
    def by_code(self) -> Mapping[str, CodeRow]:
        return {row.code: row for row in self.codes}


@dataclass(frozen=True, kw_only=True, eq=False)
class Definitions:
    """Compared by identity, so that what is worked out from one version of the tables can be cached on it."""

    code: str
    label: str
    family: str
    is_authority: bool = False
    new_guide: str = ""
    title_tag: str = ""
    unlinkable_guide: str = ""  # a `GuidePattern`: the authorities that no record may link to
    document_types: tuple[TypeRow, ...] = ()
    record_types: tuple[TypeRow, ...] = ()
    zones: Mapping[str, ZoneTable] = field(default_factory=dict)  # by tag, the Guide and reference tables included
    code_lists: Mapping[str, CodeListTable] = field(default_factory=dict)
    references: Mapping[str, ZoneTable] = field(default_factory=dict)  # reference tables of the whole family
    authorities: "Definitions | None" = None  # the format that link zones point into

    @cached_property
    def _derived(self) -> dict[Any, dict[Any, Any]]:
        return {}

    def document_type_of(self, guide: str) -> TypeRow | None:
        return next((row for row in self.document_types if row.pattern.matches(guide)), None)

    def record_type_of(self, guide: str) -> TypeRow | None:
        return next((row for row in self.record_types if row.pattern.matches(guide)), None)

    def document_type(self, code: str | None) -> TypeRow | None:
        return next((row for row in self.document_types if row.code == code), None)

    def record_type(self, code: str | None) -> TypeRow | None:
        return next((row for row in self.record_types if row.code == code), None)

    def reference(self, tag: str) -> ZoneTable | None:
        """The format's own reference table, or else its family's."""
        return self.zones.get(tag) or self.references.get(tag)

    def layout(self, row: CodedRow | None) -> CodedRow | None:
        """The row that gives the positions, length and filler of `row`; None if it has no positions."""
        if isinstance(row, SubfieldRow) and row.positions_from:
            reference = self.reference(row.positions_from)
            row = reference.subfields[0] if reference and reference.subfields else None
        return row if row is not None and row.positions else None

    def title_zone(self, record: MarcRecord) -> Zone | None:
        return next(filter(None, map(record.first, self.title_tags)), None)

    @cached_property
    def title_tags(self) -> tuple[str, ...]:
        """The title zone, then the one that may stand in for it."""
        table = self.zones.get(self.title_tag)
        return (self.title_tag, table.stand_in) if table and table.stand_in else (self.title_tag,)

    @cached_property
    def entry_zones(self) -> tuple[ZoneTable, ...]:
        """The zones that a record can hold, in tag order."""
        return tuple(table for tag, table in sorted(self.zones.items()) if tag != GUIDE_TAG and not table.is_reference)

    @cached_property
    def link_zones(self) -> Mapping[str, ZoneTable]:
        return {tag: table for tag, table in self.zones.items() if table.link_subfield}

    @cached_property
    def heading_zones(self) -> Mapping[str, ZoneTable]:
        return {tag: table for tag, table in self.link_zones.items() if table.kind == LinkKind.HEADING}

    @cached_property
    def copied_zones(self) -> tuple[ZoneTable, ...]:
        """The zones that links quote, in tag order."""
        return tuple(table for table in self.entry_zones if table.link_rows(LinkRole.COPY))

    @cached_property
    def part_types(self) -> tuple[TypeRow, ...]:
        return tuple(row for row in self.record_types if row.is_part)

    @cached_property
    def has_loaded_data(self) -> bool:
        """Whether a zone or a subfield has status C, so that retrospective conversion means something."""
        rows = (row for table in self.zones.values() for row in (table, *table.subfields))
        return any(Status.LOADED in row.statuses.values() for row in rows)

    @cached_property
    def control_zones(self) -> tuple[ZoneTable, ...]:
        return tuple(table for table in self.entry_zones if is_control_tag(table.tag))


Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
_MOST_DERIVED = 1_024


def cached_on_definitions(
    function: Callable[Concatenate[Definitions, Arguments], Result],
) -> Callable[Concatenate[Definitions, Arguments], Result]:
    """Keep a function's results on the `Definitions` that it is given first, so that they go when the tables change.

    A global cache would keep every past version of the tables alive.
    """

    @wraps(function)
    def cached(definitions: Definitions, /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        key = (args, *kwargs.items()) if kwargs else args
        try:
            return definitions._derived[function][key]
        except KeyError:
            results = definitions._derived.setdefault(function, {})
        if len(results) >= _MOST_DERIVED:
            results.clear()
        result = results[key] = function(definitions, *args, **kwargs)
        return result

    return cached


# Every format, by its code.
Formats = Mapping[str, Definitions]


def joined(formats: Iterable[Definitions]) -> dict[str, Definitions]:
    """Formats by code, each given the reference tables and the authority format of its family."""
    by_code = {definitions.code: definitions for definitions in formats}
    references: dict[str, dict[str, ZoneTable]] = {}
    for definitions in by_code.values():
        own = {tag: table for tag, table in definitions.zones.items() if table.is_reference}
        references.setdefault(definitions.family, {}).update(own)
    authorities = {
        each.family: replace(each, references=references[each.family]) for each in by_code.values() if each.is_authority
    }
    return {
        code: authorities[each.family]
        if each.is_authority
        else replace(each, references=references[each.family], authorities=authorities.get(each.family))
        for code, each in by_code.items()
    }
