"""Checks of one zone on its own, against its table."""

from catalog.marc.findings import ERROR, NOTE, WARNING, Finding
from catalog.marc.record import Zone
from catalog.marc.scope import Refusal, Scope
from catalog.marc.tables.rows import RuleKind, SubfieldRow, ZoneTable
from catalog.marc.validation.rules.local import is_local_code
from catalog.marc.validation.severity import refusal_verdict, severity_of
from catalog.marc.validation.values import CONTROL_CHARACTERS, Fault, IndicatorCheck, ValueCheck

# The indicators of a zone, then its subfield codes in order.
Shape = tuple[str, ...]

_MOST_SHAPES = 200


class SubfieldCheck:
    def __init__(self, row: SubfieldRow, table: ZoneTable, scope: Scope) -> None:
        self.severity = severity_of(row.source, table.source)
        self.refused = refusal_verdict(scope.refusal(row), "Subfield", self.severity)
        self.repeats = row.repeatable is not False
        value = ValueCheck(row, table, scope)
        self.value = None if value.is_free else value


class SubfieldChecks(dict[str, SubfieldCheck]):
    """Each is prepared when its code is first met: a table has many more subfields than records use."""

    def __init__(self, table: ZoneTable, scope: Scope) -> None:
        self.table, self.scope = table, scope

    def __missing__(self, code: str) -> SubfieldCheck:
        self[code] = check = SubfieldCheck(self.table.by_code[code], self.table, self.scope)
        return check


class ZoneCheck:
    """Findings come back with their place inside the zone; the caller says which zone it was."""

    def __init__(self, table: ZoneTable, scope: Scope) -> None:
        self.table, self.definitions = table, scope.definitions
        self.severity = severity_of(table.source)
        self.refused = refusal_verdict(scope.refusal(table), "Field", self._refusal_severity(scope))
        inside = scope.inside(table)
        self.value = ValueCheck(table, table, inside)
        self.indicators = [IndicatorCheck(row, table, inside) for row in table.indicators]
        self.subfields = SubfieldChecks(table, inside)
        self.required = [row.code for row in table.subfields if inside.requires(row)]
        # Shapes in which only a coded value can be at fault, with the places of those values. Most zones have one.
        self._sound_shapes: dict[Shape, list[tuple[int, ValueCheck]]] = {}

    def _refusal_severity(self, scope: Scope) -> str:
        rule = self.table.rule(RuleKind.LOADED_ONLY_IN)
        if rule and scope.record_type in rule.values and scope.refusal(self.table) == Refusal.LOADED_ONLY:
            return severity_of(rule.source, self.table.source, wanted=rule.severity)
        return self.severity

    def findings(self, zone: Zone) -> list[Finding]:
        _tag, indicators, subfields, text = zone
        if text is not None:
            is_sound = text and text.isprintable() and not (self.refused or subfields or self.value.faults(text))
            return [] if is_sound else self._all_findings(zone)
        shape: Shape = (indicators,)
        for code, value in subfields:
            if not (value.isprintable() and value.strip()):
                return self._all_findings(zone)
            shape += (code,)
        if (coded := self._sound_shapes.get(shape)) is not None:
            for index, check in coded:
                value = subfields[index][1]
                if value not in check.accepted and check.faults(value):
                    return self._table_findings(zone)
            return []
        if not indicators.isprintable():
            return self._all_findings(zone)
        findings = self._table_findings(zone)
        if not findings and len(self._sound_shapes) < _MOST_SHAPES:
            checks = enumerate(self.subfields[code].value for code, _ in subfields)
            self._sound_shapes[shape] = [(index, check) for index, check in checks if check]
        return findings

    def _all_findings(self, zone: Zone) -> list[Finding]:
        return self._table_findings(zone) + control_character_findings(zone)

    def _table_findings(self, zone: Zone) -> list[Finding]:
        findings = [Finding(*self.refused)] if self.refused else []
        if zone.value is not None:
            return findings + [finding_of(fault) for fault in self.value.faults(zone.value)]
        for check in self.indicators:
            value = zone.indicators[check.row.number - 1 : check.row.number] or " "
            if value not in check.accepted and (verdict := check.verdict(value)):
                findings.append(Finding(*verdict, indicator=check.row.number, value=value))
        self._check_subfields(zone, findings)
        return findings

    def _check_subfields(self, zone: Zone, findings: list[Finding]) -> None:
        seen, filled, empty = set(), set(), []
        for index, (code, value) in enumerate(zone.subfields):
            if code not in self.table.by_code:
                is_local = is_local_code(self.definitions, code)
                verdict = (NOTE, "localUse") if is_local else (WARNING, "undefinedSubfield")
                findings.append(Finding(*verdict, subfield=code, subfield_index=index))
                continue
            check = self.subfields[code]
            if check.refused:
                findings.append(Finding(*check.refused, subfield=code, subfield_index=index))
            if not check.repeats and code in seen:
                findings.append(Finding(check.severity, "nonrepeatableSubfield", subfield=code, subfield_index=index))
            seen.add(code)
            if value.strip() or (check.value and check.value.length):
                filled.add(code)
                if check.value:
                    for fault in check.value.faults(value):
                        findings.append(finding_of(fault, code, index))
            else:
                empty.append((code, index))
        for code, index in empty:
            if code in filled or code not in self.required:
                findings.append(Finding(WARNING, "emptySubfield", subfield=code, subfield_index=index))
        for code in self.required:
            if code not in filled:
                findings.append(Finding(self.subfields[code].severity, "missingSubfield", subfield=code))
        if not zone.subfields and self.table.subfields and not self.required:
            findings.append(Finding(WARNING, "emptyField"))


def finding_of(fault: Fault, subfield: str | None = None, subfield_index: int | None = None) -> Finding:
    return Finding(
        fault.severity,
        fault.code,
        subfield=subfield,
        subfield_index=subfield_index,
        position=fault.position,
        value=fault.value,
        detail=fault.detail,
    )


def control_character_findings(zone: Zone) -> list[Finding]:
    """These break exchange files, so they are reported whatever is known of the zone."""
    if not zone.subfields and (zone.value or zone.indicators).isprintable():
        return []
    texts: list[tuple[str | None, int | None, str]] = [(None, None, zone.value or zone.indicators)]
    texts += [(code, index, value) for index, (code, value) in enumerate(zone.subfields)]
    return [
        Finding(
            ERROR,
            "controlCharacter",
            subfield=code,
            subfield_index=index,
            value=", ".join(f"U+{ord(character):04X}" for character in dict.fromkeys(found)),
        )
        for code, index, text in texts
        if (found := CONTROL_CHARACTERS.findall(text))
    ]
