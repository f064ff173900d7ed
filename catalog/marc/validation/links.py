"""Checks of a link zone against the authority that it names."""

from collections.abc import Mapping

from catalog.marc import headings
from catalog.marc.findings import WARNING, Finding
from catalog.marc.record import MarcRecord, Zone
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.rows import ZoneTable
from catalog.marc.validation.severity import severity_of, softened


def with_transferred_marked(findings: list[Finding], zone: Zone, table: ZoneTable) -> list[Finding]:
    """What came from an authority cannot be corrected here, so it never stands in the way."""
    if not findings or not zone.first(table.link_subfield):
        return findings
    return [
        finding._replace(severity=softened(finding.severity), transferred=True)
        if (finding.subfield and finding.subfield in table.transferred_subfields)
        or (finding.indicator and finding.indicator == table.transferred_indicator)
        else finding
        for finding in findings
    ]


def link_findings(
    zone: Zone, table: ZoneTable, definitions: Definitions, authorities: Mapping[str, MarcRecord]
) -> list[Finding]:
    number = headings.linked_number(zone, table)
    if not number:
        return []

    def finding(severity: str, code: str, detail: str = "") -> list[Finding]:
        return [Finding(severity, code, subfield=table.link_subfield, value=number, detail=detail)]

    authority = authorities.get(number)
    if authority is None:
        return finding(WARNING, "unknownAuthority")
    if not headings.has_link_type(authority, table, definitions):
        return finding(severity_of(table.source), "wrongAuthorityType", table.link_type)
    if not headings.is_linkable(authority, definitions):
        return finding(severity_of(table.source), "unlinkableAuthority")
    candidates = headings.headings_of(authority, definitions)
    held = next((each for each in candidates if headings.holds_heading(zone, table, each, definitions)), None)
    if held is None:
        likeliest = headings.heading_in_script_of(zone, authority, definitions) or next(iter(candidates), None)
        return finding(WARNING, "headingDiffers", headings.heading_text(likeliest)) if likeliest else []
    if lacking := [subfield for subfield in headings.left_out(held, table) if subfield not in zone.subfields]:
        return finding(WARNING, "headingIncomplete", " ".join(f"${code} {value}" for code, value in lacking))
    return []
