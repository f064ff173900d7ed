"""Checks of one value: an indicator, fixed positions, a code, a check digit.

Each class works out once what passes, so that a right value costs one look-up.
"""

import re
from operator import contains, itemgetter
from typing import NamedTuple

from catalog.marc import coded
from catalog.marc.findings import NOTE, WARNING, Mode
from catalog.marc.scope import Scope
from catalog.marc.tables.rows import (
    CodedRow,
    IndicatorRow,
    PositionRow,
    Role,
    Source,
    SubfieldRow,
    ZoneTable,
)
from catalog.marc.validation.check_digits import has_right_check_digit
from catalog.marc.validation.rules.local import is_local_code
from catalog.marc.validation.severity import Verdict, refusal_verdict, severity_of, softened

CONTROL_CHARACTERS = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")

_MOST_ACCEPTED = 200


class Fault(NamedTuple):
    severity: str
    code: str
    value: str
    position: str | None = None
    detail: str = ""


class IndicatorCheck:
    def __init__(self, row: IndicatorRow, table: ZoneTable, scope: Scope) -> None:
        self.row, self.table, self.scope = row, table, scope
        self.accepted = frozenset(value for value in (" ", *row.by_value) if self.verdict(value) is None)

    def verdict(self, value: str) -> Verdict | None:
        severity = severity_of(self.row.source, self.table.source)
        if value != " " and (refusal := self.scope.refusal(self.row)):
            return refusal_verdict(refusal, "Indicator", severity)
        if listed := self.row.by_value.get(value):
            severity = severity_of(listed.source, self.row.source, self.table.source)
            refusal = None if self.scope.refusal(self.row) else self.scope.refusal(listed)
            return refusal_verdict(refusal, "Indicator", severity)
        if not self.row.values or (value == " " and not self.scope.requires(self.row)):
            return None
        if is_local_code(self.scope.definitions, value):
            return NOTE, "localUse"
        return softened(severity) if self.row.partial else severity, "invalidIndicator"


class PositionCheck:
    def __init__(self, row: PositionRow, layout: CodedRow, scope: Scope, source: str, *, locked: bool) -> None:
        self.row, self.layout, self.scope, self.source, self.locked = row, layout, scope, source, locked
        self.code_list = scope.definitions.code_lists.get(row.code_list)
        self.span = slice(row.start, row.end + 1)
        # Filled as values are met: a code list has hundreds, of which a catalogue uses a few.
        self.accepted: set[str] = set()

    @property
    def is_free(self) -> bool:
        row = self.row
        constrained = row.values or self.code_list or self.locked or self.scope.requires(row) or self.scope.refusal(row)
        return row.role == Role.COMPUTED or not constrained

    def verdict(self, value: str) -> Verdict | None:
        verdict = self._verdict(value)
        if verdict is None and len(self.accepted) < _MOST_ACCEPTED:
            self.accepted.add(value)
        return verdict

    def _verdict(self, value: str) -> Verdict | None:
        row, severity = self.row, severity_of(self.row.source, self.source)
        unset = coded.is_unset(value, self.layout)
        if not unset and self.locked:
            return severity, "reservedPosition"
        if refusal := self.scope.refusal(row):
            return None if unset else refusal_verdict(refusal, "Position", severity)
        if listed := row.by_value.get(value) or row.by_value.get(value.rstrip()):
            severity = severity_of(listed.source, row.source, self.source)
            return refusal_verdict(self.scope.refusal(listed), "Position", severity)
        if unset:
            return self._unset_verdict(value, severity)
        if self.code_list:
            known = value.rstrip() in self.code_list.by_code
            return None if known else (WARNING if self.code_list.partial else severity, "undefinedCode")
        is_list_of_flags = row.width > 1 and all(each == " " or each in row.by_value for each in value)
        if not row.values or is_list_of_flags:
            return None
        return softened(severity) if row.partial else severity, "invalidPosition"

    def _unset_verdict(self, value: str, severity: str) -> Verdict | None:
        if self.scope.requires(self.row):
            return severity, "missingPosition"
        # No row of the table settles a blank here. Loaded records are full of them; new work uses the filler.
        if self.code_list and value.strip(self.layout.filler) and self.scope.mode == Mode.CURRENT:
            return WARNING, "undefinedCode"
        return None


class ValueCheck:
    """All that the definition of a subfield, a control zone or the Guide asks of its text."""

    def __init__(self, row: CodedRow, table: ZoneTable, scope: Scope) -> None:
        definitions = scope.definitions
        layout = definitions.layout(row)
        if table.documented_for and isinstance(row, SubfieldRow) and (row.positions_from or row.check_digit):
            # Borrowed positions and check digits come from no type's manual, so they hold for every type.
            table = definitions.zones.get(table.tag, table)
        self.severity = severity_of(row.source, table.source)
        self.length = (layout.length if layout else None) or row.length
        self.code_list = definitions.code_lists.get(row.code_list) if isinstance(row, SubfieldRow) else None
        self.check_digit = row.check_digit if isinstance(row, SubfieldRow) else ""
        # Borrowed positions are as sure as their own table, but never surer than the subfield or zone they serve.
        self.borrows_unsure = layout is not None and layout is not row and Source.INFERRED in (row.source, table.source)
        self.positions = self._position_checks(layout, row, table, scope) if layout else []
        # All positions at one go, for the usual value of which each has been accepted before.
        self._cut = itemgetter(*(check.span for check in self.positions)) if len(self.positions) > 1 else None
        self._accepted_at = [check.accepted for check in self.positions]
        # Coded subfields take few values in a catalogue, unlike dated control zones and standard numbers.
        self._values_recur = isinstance(row, SubfieldRow) and not self.check_digit
        self.accepted: set[str] = set()

    @staticmethod
    def _position_checks(layout: CodedRow, row: CodedRow, table: ZoneTable, scope: Scope) -> list[PositionCheck]:
        lender = scope.definitions.reference(row.positions_from) if isinstance(row, SubfieldRow) else None
        source = layout.source or (lender or table).source
        opened = scope.opens_reserved_positions(table)
        checks = (
            PositionCheck(position, layout, scope, source, locked=position.transferred_only and not opened)
            for position in scope.positions(layout)
        )
        return [check for check in checks if not check.is_free]

    @property
    def is_free(self) -> bool:
        return not (self.length or self.code_list or self.check_digit or self.positions)

    def faults(self, text: str) -> list[Fault]:
        if text in self.accepted:
            return []
        if self.length and len(text) != self.length:
            severity = WARNING if self.borrows_unsure else self.severity
            return [Fault(severity, "invalidLength", text, detail=str(self.length))]
        faults = []
        is_known = self._cut and all(map(contains, self._accepted_at, self._cut(text)))
        for check in () if is_known else self.positions:
            value = text[check.span]
            if value not in check.accepted and (verdict := check.verdict(value)):
                severity = softened(verdict[0]) if self.borrows_unsure else verdict[0]
                faults.append(Fault(severity, verdict[1], value, check.row.name, check.row.code_list))
        if self.code_list and text not in self.code_list.by_code:
            severity = WARNING if self.code_list.partial else self.severity
            faults.append(Fault(severity, "undefinedCode", text, detail=self.code_list.name))
        if self.check_digit and not has_right_check_digit(text, self.check_digit):
            faults.append(Fault(self.severity, "invalidCheckDigit", text, detail=self.check_digit.upper()))
        if not faults and self._values_recur and len(self.accepted) < _MOST_ACCEPTED:
            self.accepted.add(text)
        return faults
