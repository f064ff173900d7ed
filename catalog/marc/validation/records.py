"""Walks a record, and gives each finding its place in it."""

from functools import lru_cache

from catalog.marc.definitions import Definitions
from catalog.marc.findings import ERROR, WARNING, Context, Finding, Mode
from catalog.marc.record import GUIDE_LENGTH, GUIDE_TAG, MarcRecord, Zone
from catalog.marc.scope import Scope
from catalog.marc.tables import RuleKind, ZoneTable
from catalog.marc.validation.links import link_findings, with_transferred_marked
from catalog.marc.validation.rules import Occurrences, RuleCheck, rule_checks
from catalog.marc.validation.severity import severity_of
from catalog.marc.validation.zones import ZoneCheck, control_character_findings

_NO_CONTEXT = Context()


class Checks(dict[str, tuple[ZoneCheck, list[RuleCheck]] | None]):
    """The checks of each tag in one scope, prepared when the tag is first met."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        tables = scope.definitions.entry_zones
        self.expected = {table.tag: self._absence_severity(table) for table in tables if self._is_expected(table)}

    def __missing__(self, tag: str) -> tuple[ZoneCheck, list[RuleCheck]] | None:
        table = self.scope.definitions.zones.get(tag)
        if table is None:
            return None
        self[tag] = checks = ZoneCheck(table, self.scope), rule_checks(table, self.scope.definitions)
        return checks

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
    for index, zone in enumerate(record.zones):
        by_tag.setdefault(zone.tag, {})[index] = zone
    located: list[Finding] = []
    for tag, zones in by_tag.items():
        if found := _tag_findings(tag, zones, record, checks, context):
            ranks = {index: rank for rank, index in enumerate(zones, 1)}
            located += [Finding(each[0], each[1], tag, index, ranks[index], *each[5:]) for index, each in found]
    located.sort(key=lambda finding: finding.zone_index or 0)
    absent = [tag for tag in checks.expected if tag not in by_tag and definitions.zones[tag].stand_in not in by_tag]
    missing = [Finding(checks.expected[tag], "missingField", tag) for tag in absent]
    return _guide_findings(guide, checks) + located + missing


def _tag_findings(
    tag: str, zones: Occurrences, record: MarcRecord, checks: Checks, context: Context
) -> list[tuple[int, Finding]]:
    check, rules = checks[tag] or (None, [])
    found = []
    for rank, (index, zone) in enumerate(zones.items()):
        own = _zone_findings(zone, check, checks.scope.definitions, context)
        if rank and check and check.table.repeatable is False:
            own.insert(0, Finding(check.severity, "nonrepeatableField"))
        if index in context.demanded:
            absent = [code for code in context.demanded[index] if not (zone.first(code) or "").strip()]
            own += [Finding(ERROR, "missingSubfield", subfield=code, detail="change") for code in absent]
        if own:
            found += [(index, finding) for finding in own]
    for rule in rules:
        if len(zones) > 1 or not rule.needs_repeat:
            found += [(finding.zone_index or 0, finding) for finding in rule.findings(zones, record)]
    return found


def _zone_findings(zone: Zone, check: ZoneCheck | None, definitions: Definitions, context: Context) -> list[Finding]:
    findings = check.findings(zone) if check else [Finding(WARNING, "undefinedField")]
    if not _is_printable(zone):
        findings += control_character_findings(zone)
    if check is None or not check.table.link_subfield:
        return findings
    findings = with_transferred_marked(findings, zone, check.table)
    if context.authorities is not None:
        findings += link_findings(zone, check.table, definitions, context.authorities)
    return findings


def _is_printable(zone: Zone) -> bool:
    for _, value in zone.subfields:
        if not value.isprintable():
            return False
    return (zone.value or zone.indicators).isprintable()


def _guide_findings(guide: str, checks: Checks) -> list[Finding]:
    if len(guide) != GUIDE_LENGTH:
        return [Finding(ERROR, "invalidLength", GUIDE_TAG, value=guide, detail=str(GUIDE_LENGTH))]
    zone, scope = Zone(GUIDE_TAG, value=guide), checks.scope
    prepared = checks[GUIDE_TAG]
    findings = prepared[0].findings(zone) if prepared else []
    if not guide.isprintable():
        findings += control_character_findings(zone)
    if scope.document_type is None and scope.definitions.document_types:
        findings.append(Finding(WARNING, "unknownDocumentType"))
    if scope.record_type is None and scope.definitions.record_types:
        findings.append(Finding(WARNING, "unknownRecordType"))
    return [finding._replace(tag=GUIDE_TAG) for finding in findings]
