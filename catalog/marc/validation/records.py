"""Walks a record, and gives each finding its place in it."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from catalog.marc.findings import ERROR, FOR_CHANGE, NOTE, WARNING, Context, Finding, Mode
from catalog.marc.record import GUIDE_LENGTH, GUIDE_TAG, MarcRecord, Zone
from catalog.marc.scope import Scope
from catalog.marc.tables.definitions import Definitions, cached_on_definitions
from catalog.marc.tables.rows import RuleKind, RuleRow, ZoneTable
from catalog.marc.validation import transfers
from catalog.marc.validation.authorities import with_heading_required
from catalog.marc.validation.corrections import with_corrections
from catalog.marc.validation.links import with_transferred_marked, zone_link_findings
from catalog.marc.validation.rules import KINDS, Occurrences, Rule
from catalog.marc.validation.rules.kind import GUIDE_INDEX
from catalog.marc.validation.rules.local import is_local_tag
from catalog.marc.validation.severity import severity_of
from catalog.marc.validation.sizes import size_findings
from catalog.marc.validation.zones import ZoneCheck, control_character_findings

_NO_CONTEXT = Context()
_LOCAL_FIELD, _UNDEFINED_FIELD = Finding(NOTE, "localUse"), Finding(WARNING, "undefinedField")

# Warnings on the record as a whole. A finding names its zone by `zone_index`, or else by `tag` alone.
RECORD_CHECKS: list[Callable[[MarcRecord, Scope, Context], Iterable[Finding]]] = [
    # One line a check.
    size_findings,
    transfers.guide_findings,
    transfers.mnemonic_findings,
]


class Checks(dict[str, ZoneCheck | None]):
    """The checks of each tag in one scope, prepared when the tag is first met."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.rules: dict[str, list[Rule]] = {}
        self.error_rules: dict[str, list[Rule]] = {}
        tables = scope.definitions.entry_zones
        self.expected = {table.tag: self._absence_severity(table) for table in tables if self._is_expected(table)}

    def __missing__(self, tag: str) -> ZoneCheck | None:
        table = self.scope.definitions.zones.get(tag)
        if table is None:
            return None
        table = self.scope.with_certainty(table)
        for row in self._rule_rows(table):
            if row.kind in KINDS and (rule := KINDS[row.kind](row, table, self.scope)).applies:
                self.rules.setdefault(tag, []).append(rule)
                if rule.severity == ERROR:
                    self.error_rules.setdefault(tag, []).append(rule)
        self[tag] = check = ZoneCheck(table, self.scope)
        return check

    def _rule_rows(self, table: ZoneTable) -> Iterator[RuleRow]:
        """Yield the zone's own rules, then those of the reference tables that lend it positions."""
        yield from table.rules
        for subfield in table.subfields:
            if lender := self.scope.definitions.reference(subfield.positions_from):
                yield from (replace(row, subfield=subfield.code) for row in lender.rules)

    def _is_expected(self, table: ZoneTable) -> bool:
        return self.scope.expects(table) and not table.system

    def _absence_severity(self, table: ZoneTable) -> str:
        table, rule = self.scope.with_certainty(table), table.rule(RuleKind.ZONE_EXPECTED)
        if rule is None or self.scope.requires(table):
            return severity_of(table.source)
        return severity_of(rule.source, table.source, wanted=rule.severity)


@cached_on_definitions
def _checks_for_types(
    definitions: Definitions, document_type: str | None, record_type: str | None, mode: Mode
) -> Checks:
    return Checks(Scope(definitions, document_type, record_type, mode))


@cached_on_definitions
def _checks_for(definitions: Definitions, guide_codes: str, mode: Mode) -> Checks:
    scope = Scope.of(guide_codes, definitions, mode)
    return _checks_for_types(definitions, scope.document_type, scope.record_type, mode)


def validate(
    record: MarcRecord,
    definitions: Definitions,
    mode: Mode,
    context: Context = _NO_CONTEXT,
    *,
    for_errors: bool = False,
) -> list[Finding]:
    """Findings in the order of the record: the Guide, each zone, then the zones that are missing.

    `for_errors` leaves out the rules that can only warn, for a caller that counts errors.
    """
    findings = _findings(record, definitions, mode, context, for_errors)
    if blanked := transfers.without_blank_signs(record, findings, definitions):
        remaining = _findings(blanked, definitions, mode, context, for_errors)
        is_error = _count_errors(findings) > _count_errors(remaining)
        findings = [transfers.blank_sign_finding(record, blanked, is_error=is_error), *remaining]
        findings.sort(key=lambda finding: _rank(finding, record))
    return findings


def _count_errors(findings: list[Finding]) -> int:
    return sum(finding.severity == ERROR for finding in findings)


def _findings(
    record: MarcRecord, definitions: Definitions, mode: Mode, context: Context, for_errors: bool
) -> list[Finding]:
    guide = record.guide
    checks = _checks_for(definitions, f"00000{guide[5:12]}00000{guide[17:]}", mode)
    findings = _guide_findings(guide, checks)
    by_tag: dict[str, Occurrences] = {}
    demanded = context.demanded
    for index, zone in enumerate(record.zones):
        tag = zone.tag
        if tag in by_tag:
            zones = by_tag[tag]
            zones[index] = zone
        else:
            zones = by_tag[tag] = {index: zone}
        if own := checks[tag]:
            found, table = own.findings(zone), own.table
            if table.link_subfield:
                if found:
                    found = with_transferred_marked(found, zone, table)
                found += zone_link_findings(record, zone, table, definitions, context)
            if table.repeatable is False and len(zones) > 1:
                found.insert(0, Finding(own.severity, "nonrepeatableField"))
        else:
            undefined = _LOCAL_FIELD if is_local_tag(definitions, tag) else _UNDEFINED_FIELD
            found = [undefined, *control_character_findings(zone)]
        if demanded and index in demanded:
            found += _demanded_findings(zone, demanded[index])
        for each in found:
            findings.append(each.at(tag, index, len(zones)))
    later = _rule_findings(record, by_tag, checks.error_rules if for_errors else checks.rules)
    for check in () if for_errors else RECORD_CHECKS:
        later += check(record, checks.scope, context)
    if later:
        findings += [_placed(each, record, by_tag) for each in later]
        findings.sort(key=lambda finding: _rank(finding, record))
    for tag, severity in checks.expected.items():
        if tag not in by_tag and definitions.zones[tag].stand_in not in by_tag:
            findings.append(Finding(severity, "missingField", tag))
    if definitions.is_authority:
        findings = with_heading_required(findings, record, checks.scope)
    return with_corrections(findings, record, checks.scope) if findings else findings


def _placed(finding: Finding, record: MarcRecord, by_tag: dict[str, Occurrences]) -> Finding:
    if finding.zone_index is None:
        return finding
    if finding.zone_index == GUIDE_INDEX:
        return finding._replace(tag=GUIDE_TAG, zone_index=None)
    tag = record.zones[finding.zone_index].tag
    return finding.at(tag, finding.zone_index, list(by_tag[tag]).index(finding.zone_index) + 1)


def _rank(finding: Finding, record: MarcRecord) -> int:
    if finding.zone_index is not None:
        return finding.zone_index
    return GUIDE_INDEX if finding.tag == GUIDE_TAG else len(record.zones)


def _demanded_findings(zone: Zone, codes: str) -> list[Finding]:
    absent = [code for code in codes if not (zone.first(code) or "").strip()]
    return [Finding(ERROR, "missingSubfield", subfield=code, detail=FOR_CHANGE) for code in absent]


def _rule_findings(record: MarcRecord, by_tag: dict[str, Occurrences], rules: dict[str, list[Rule]]) -> list[Finding]:
    findings: list[Finding] = []
    for rule in rules.get(GUIDE_TAG, ()):
        findings += rule.findings({GUIDE_INDEX: Zone(GUIDE_TAG, value=record.guide)}, record)
    for tag, zones in by_tag.items():
        if tag in rules:
            is_repeated = len(zones) > 1
            for rule in rules[tag]:
                if is_repeated or not rule.needs_repeat:
                    findings += rule.findings(zones, record)
    return findings


def _guide_findings(guide: str, checks: Checks) -> list[Finding]:
    if len(guide) != GUIDE_LENGTH:
        return [Finding(ERROR, "invalidLength", GUIDE_TAG, value=guide, detail=str(GUIDE_LENGTH))]
    zone, scope = Zone(GUIDE_TAG, value=guide), checks.scope
    check = checks[GUIDE_TAG]
    findings = check.findings(zone) if check else control_character_findings(zone)
    if scope.document_type is None and scope.definitions.document_types:
        findings.append(Finding(WARNING, "unknownDocumentType"))
    if scope.record_type is None and scope.definitions.record_types:
        findings.append(Finding(WARNING, "unknownRecordType"))
    return [finding._replace(tag=GUIDE_TAG) for finding in findings] if findings else findings
