"""What the tables allow for one document type, record type and mode. Forms and the validator both ask here."""

from dataclasses import replace
from enum import StrEnum
from typing import Any, NamedTuple, Self

from catalog.marc.findings import Mode
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.rows import (
    ChoiceRow,
    CodedRow,
    PositionRow,
    Row,
    RuleKind,
    Source,
    Status,
    ValueRow,
    ZoneTable,
    printed_name,
)
from catalog.marc.tables.usual_rows import UsualRow, combined


class Refusal(StrEnum):
    FORBIDDEN = "forbidden"
    RECORD_TYPE = "record_type"
    LOADED_ONLY = "loaded_only"
    OBSOLETE = "obsolete"


class Scope(NamedTuple):
    """A type is None when the Guide names none that is known; nothing is then refused on its account."""

    definitions: Definitions
    document_type: str | None
    record_type: str | None
    mode: Mode

    @classmethod
    def of(cls, guide: str, definitions: Definitions, mode: Mode) -> Self:
        document_type, record_type = definitions.document_type_of(guide), definitions.record_type_of(guide)
        return cls(
            definitions,
            document_type.code if document_type else None,
            record_type.code if record_type else None,
            mode,
        )

    @property
    def key(self) -> tuple[str, str | None, str | None, Mode]:
        """What tells this scope from the others of one version of the tables."""
        return self.definitions.code, self.document_type, self.record_type, self.mode

    def status(self, row: Row) -> str:
        return row.status(self.document_type)

    def requires(self, row: Row) -> bool:
        return self.status(row) == Status.REQUIRED

    def refusal(self, row: Row) -> Refusal | None:
        """Say why a record that holds this row is at fault, if it is."""
        status = self.status(row)
        if status == Status.FORBIDDEN:
            return Refusal.FORBIDDEN
        if isinstance(row, ZoneTable) and not self.has_record_type(row.record_types):
            return Refusal.RECORD_TYPE
        if self.mode == Mode.CURRENT and (status == Status.LOADED or self._loaded_only_here(row)):
            return Refusal.LOADED_ONLY
        return Refusal.OBSOLETE if row.obsolete else None

    def withheld(self, row: Row) -> Refusal | None:
        """Why the form does not offer this row. An imported record accepts status C, yet is not offered it."""
        return (self._replace(mode=Mode.CURRENT) if self.mode == Mode.LOADED else self).refusal(row)

    def offers(self, row: Row) -> bool:
        return self.withheld(row) is None

    def has_record_type(self, codes: tuple[str, ...]) -> bool:
        return not codes or self.record_type is None or self.record_type in codes

    def _loaded_only_here(self, row: Row) -> bool:
        return isinstance(row, ZoneTable) and any(
            rule.kind == RuleKind.LOADED_ONLY_IN and self.record_type in rule.values for rule in row.rules
        )

    def inside(self, table: ZoneTable) -> Self:
        """The scope for a zone's rows. If the zone itself is refused, its rows do not each say so again."""
        status = self.status(table)
        if status == Status.FORBIDDEN:
            return self._replace(document_type=None, mode=Mode.RETROSPECTIVE)
        return self._replace(mode=Mode.RETROSPECTIVE) if status == Status.LOADED else self

    def expects(self, table: ZoneTable) -> bool:
        """Whether a record should have this zone, by its status or by a rule."""
        rule = table.rule(RuleKind.ZONE_EXPECTED)
        by_rule = (
            rule is not None
            and (not rule.values or self.record_type in rule.values)
            and rule.options.get("mode", "") in ("", self.mode)
        )
        return (by_rule or self.requires(table)) and self.offers(table)

    def usual(self, table: ZoneTable) -> UsualRow | None:
        """Return what is usual in this zone for these types, or None if the zone itself is not."""
        return combined(row for row in table.usual if row.applies_to(self.record_type, self.document_type))

    def starts_with(self, table: ZoneTable) -> bool:
        """Whether a new sheet has this zone, because it is expected or by usage."""
        usual = self.usual(table)
        return not table.system and (self.expects(table) or (usual is not None and usual.starts and self.offers(table)))

    def with_defaults(self, table: ZoneTable) -> ZoneTable:
        """Return the table with the default values that are usual for these types."""
        usual = self.usual(table)
        if usual is None or not usual.defaults:
            return table

        def fitted(rows: tuple[Any, ...]) -> tuple[Any, ...]:
            return tuple(replace(row, default=usual.defaults.get(printed_name(row), row.default)) for row in rows)

        return replace(
            table,
            indicators=fitted(table.indicators),
            positions=fitted(table.positions),
            subfields=fitted(table.subfields),
        )

    def with_certainty(self, table: ZoneTable) -> ZoneTable:
        """Return the table, as an inferred one if it was read in the manuals of other types only."""
        is_read_elsewhere = table.documented_for and {self.document_type, self.record_type}.isdisjoint(
            table.documented_for
        )
        return replace(table, source=Source.INFERRED.value) if is_read_elsewhere else table

    def offered_values(self, row: ChoiceRow) -> list[ValueRow]:
        return [value for value in row.values if self.offers(value)] if self.offers(row) else []

    def preselected(self, row: ChoiceRow) -> str | None:
        offered = self.offered_values(row)
        required = next((value.value for value in offered if self.requires(value)), None)
        if required is not None:
            return required
        refused_default = row.default in row.by_value and row.by_value[row.default] not in offered
        return row.default if row.default and self.offers(row) and not refused_default else None

    def positions(self, layout: CodedRow) -> list[PositionRow]:
        """The positions in force. Where several share characters, each type has its own, as in a MARC 21 008."""

        def is_shared(position: PositionRow) -> bool:
            return any(
                other is not position and other.start <= position.end and position.start <= other.end
                for other in layout.positions
            )

        in_force = [
            position
            for position in layout.positions
            if (self.document_type is not None and self.status(position) != Status.FORBIDDEN) or not is_shared(position)
        ]
        return sorted(in_force, key=lambda position: position.start)

    def opens_reserved_positions(self, table: ZoneTable) -> bool:
        return table.transferred or self.definitions.is_authority
