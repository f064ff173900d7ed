"""Walks a record, and gives each finding its place in it."""

from functools import lru_cache

from catalog.marc.findings import ERROR, WARNING, Context, Finding, Mode
from catalog.marc.record import GUIDE_LENGTH, GUIDE_TAG, MarcRecord, Zone
from catalog.marc.scope import Scope
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.rows import RuleKind, ZoneTable
from catalog.marc.validation.links import link_findings, with_transferred_marked
from catalog.marc.validation.rules import Occurrences, RuleCheck, rule_checks
from catalog.marc.validation.severity import severity_of
from catalog.marc.validation.zones import ZoneCheck, control_character_findings

_NO_CONTEXT = Context()


class Checks(dict[str, ZoneCheck | None]):
    """The checks of each tag in one scope, prepared when the tag is first met."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.rules: dict[str, list[RuleCheck]] = {}
        tables = scope.definitions.entry_zones
        self.expected = {table.tag: self._absence_severity(table) for table in tables if self._is_expected(table)}

    def __missing__(self, tag: str) -> ZoneCheck | None:
        table = self.scope.definitions.zones.get(tag)
        if table is None:
            return None
        if rules := rule_checks(table, self.scope.definitions):
            self.rules[tag] = rules
        self[tag] = check = ZoneCheck(table, self.scope)
        return check

    def _is_expected(self, table: ZoneTable) -> bool:
        return self.scope.expects(table) and not table.system

    def _absence_severity(self, table: ZoneTable) -> str:
        rule = table.rule(RuleKind.ZONE_EXPECTED)
        if rule is None or self.scope.requires(table):
            return severity_of(table.source)
        return severity_of(rule.source, table.source, wanted=rule.severity)


_checks_for = lru_cache(maxsize=256)(Checks)


@lru_cache(maxsize=1024)
def _scope_for(guide_codes: str, definitions: Definitions, mode: Mode) -> Scope:
    return Scope.of(guide_codes, definitions, mode)


def validate(record: MarcRecord, definitions: Definitions, mode: Mode, context: Context = _NO_CONTEXT) -> list[Finding]:
    """Findings in the order of the record: the Guide, each zone, then the zones that are missing."""
    guide = record.guide
    checks = _checks_for(_scope_for(f"00000{guide[5:12]}00000{guide[17:]}", definitions, mode))
    by_tag: dict[str, Occurrences] = {}
    located: list[Finding] = []
    for index, zone in enumerate(record.zones):
        zones = by_tag.setdefault(zone.tag, {})
        zones[index] = zone
        for each in _zone_findings(zone, index, len(zones), checks, context):
            located.append(_placed(each, zone.tag, index, len(zones)))
    for tag, zones in by_tag.items():
        if tag in checks.rules and (found := _rule_findings(checks.rules[tag], zones, record)):
            ranks = {index: rank for rank, index in enumerate(zones, 1)}
            located += [_placed(each, tag, each.zone_index or 0, ranks[each.zone_index or 0]) for each in found]
    located.sort(key=lambda finding: finding.zone_index or 0)
    absent = [tag for tag in checks.expected if tag not in by_tag and definitions.zones[tag].stand_in not in by_tag]
    missing = [Finding(checks.expected[tag], "missingField", tag) for tag in absent]
    return _guide_findings(guide, checks) + located + missing


def _placed(finding: Finding, tag: str, index: int, rank: int) -> Finding:
    return Finding(finding.severity, finding.code, tag, index, rank, *finding[5:])


def _zone_findings(zone: Zone, index: int, rank: int, checks: Checks, context: Context) -> list[Finding]:
    if check := checks[zone.tag]:
        table, findings = check.table, check.findings(zone)
        if table.link_subfield:
            findings = with_transferred_marked(findings, zone, table)
            if context.authorities is not None:
                findings += link_findings(zone, table, checks.scope.definitions, context.authorities)
        if rank > 1 and table.repeatable is False:
            findings.insert(0, Finding(check.severity, "nonrepeatableField"))
    else:
        findings = [Finding(WARNING, "undefinedField"), *control_character_findings(zone)]
    if index in context.demanded:
        absent = [code for code in context.demanded[index] if not (zone.first(code) or "").strip()]
        findings += [Finding(ERROR, "missingSubfield", subfield=code, detail="change") for code in absent]
    return findings


def _rule_findings(rules: list[RuleCheck], zones: Occurrences, record: MarcRecord) -> list[Finding]:
    findings: list[Finding] = []
    for rule in rules:
        if len(zones) > 1 or not rule.needs_repeat:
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
    return [finding._replace(tag=GUIDE_TAG) for finding in findings]
