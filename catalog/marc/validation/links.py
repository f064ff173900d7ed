"""Checks of a link against the record that it names. Only a heading's can be errors."""

from collections.abc import Iterator, Mapping
from operator import ne

from catalog.marc import headings
from catalog.marc.findings import WARNING, Context, Correction, Finding
from catalog.marc.links import copies
from catalog.marc.links.following import refreshed_part, renumbered_part
from catalog.marc.links.numbers import NUMBER, record_number
from catalog.marc.links.parts import LinkPart, links_of, parts_of, relation_label, targets_format
from catalog.marc.links.reciprocals import link_zone, reciprocal_label, reciprocal_of, zones_naming
from catalog.marc.record import MarcRecord, Zone
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.link_rows import ONE_WAY, LinkKind
from catalog.marc.tables.rows import ZoneTable
from catalog.marc.validation.severity import severity_of, softened

_HEADING = LinkKind.HEADING.value  # reading a member from its enumeration is slow


def with_transferred_marked(findings: list[Finding], zone: Zone, table: ZoneTable) -> list[Finding]:
    """Mark the findings in data copied from an authority. They cannot be corrected here, so they never block a save."""
    if not findings or not table.names_authority or not zone.first(table.link_subfield):
        return findings
    return [
        finding._replace(severity=softened(finding.severity), transferred=True)
        if (finding.subfield and finding.subfield in table.transferred_subfields)
        or (finding.indicator and finding.indicator == table.transferred_indicator)
        else finding
        for finding in findings
    ]


def zone_link_findings(
    record: MarcRecord, zone: Zone, table: ZoneTable, definitions: Definitions, context: Context
) -> list[Finding]:
    if context.authorities is not None and table.kind == _HEADING:
        return link_findings(zone, table, definitions, context.authorities)
    findings = []
    for part in parts_of(zone, table) if context.records is not None else ():
        for each in _part_findings(part, record, definitions, context):
            findings.append(
                each._replace(subfield=table.link_subfield, subfield_index=part.link_index, value=part.number)
            )
    return findings


def link_findings(
    zone: Zone, table: ZoneTable, definitions: Definitions, authorities: Mapping[str, MarcRecord]
) -> list[Finding]:
    """The findings of a heading."""
    number = headings.linked_number(zone, table)
    if not number:
        return []
    authority = authorities.get(number)
    if authority is None:
        return [Finding(WARNING, "unknownAuthority", subfield=table.link_subfield, value=number)]

    def finding(severity: str, code: str, detail: str = "", correction: Correction | None = None) -> list[Finding]:
        return [
            Finding(severity, code, subfield=table.link_subfield, value=number, detail=detail, correction=correction)
        ]

    if not headings.has_link_type(authority, table, definitions):
        return finding(
            severity_of(table.source), "wrongAuthorityType", " / ".join(row.record_type for row in table.targets)
        )
    if not headings.is_linkable(authority, definitions):
        return finding(severity_of(table.source), "unlinkableAuthority")
    candidates = headings.headings_of(authority, definitions)
    if candidates and (current := headings.authority_number(authority)) != number and NUMBER.fullmatch(current):
        form = headings.heading_in_script_of(zone, authority, definitions) or candidates[0]
        return finding(WARNING, "formerNumber", current, Correction(headings.transfer(zone, table, current, form)))
    held = next((each for each in candidates if _holds_heading(zone, table, each, definitions)), None)
    if held is None:
        likeliest = headings.heading_in_script_of(zone, authority, definitions) or next(iter(candidates), None)
        if likeliest is None:
            return []
        # Among parallel headings, the record's display option chooses: the editor and the page know it.
        correction = Correction(headings.transfer(zone, table, number, likeliest)) if len(candidates) == 1 else None
        return finding(WARNING, "headingDiffers", headings.heading_text(likeliest), correction)
    if lacking := [subfield for subfield in headings.left_out(held, table) if subfield not in zone.subfields]:
        return finding(WARNING, "headingIncomplete", " ".join(f"${code} {value}" for code, value in lacking))
    return []


def _holds_heading(zone: Zone, table: ZoneTable, heading: Zone, definitions: Definitions) -> bool:
    return headings.holds_heading(zone, table, heading, definitions) or headings.holds_heading(
        copies.made_comparable(zone), table, copies.made_comparable(heading), definitions
    )


def _part_findings(part: LinkPart, record: MarcRecord, definitions: Definitions, context: Context) -> Iterator[Finding]:
    table = part.table
    is_same_format = table.names_authority == definitions.is_authority
    own = record_number(record, definitions) if is_same_format else ""
    target = context.target_of(part.number, table.names_authority)
    if is_same_format and part.number == own:
        yield Finding(WARNING, "selfLink")
    elif target is None:
        if not NUMBER.fullmatch(part.number):
            yield Finding(WARNING, "linkNotNumber")
    elif (row := copies.accepting_row(part, record, target, definitions)) is None:
        yield Finding(WARNING, "wrongTargetType", detail=" / ".join(copies.wanted_types(part, record, definitions)))
    elif table.kind == LinkKind.SUBJECT and not headings.is_linkable(target, definitions):
        yield Finding(WARNING, "unlinkableAuthority")
    elif (current := record_number(target, targets_format(table, definitions))) != part.number:
        moved = refreshed_part(renumbered_part(part, current), record, target, target, definitions)
        yield Finding(WARNING, "formerNumber", detail=current, correction=Correction(moved))
    else:
        if not copies.holds_copy(part, target, row, definitions):
            yield Finding(
                WARNING,
                "headingDiffers" if table.names_authority else "copyDiffers",
                detail=headings.heading_text(copies.copies_of(target, part, row, definitions)[0]),
                correction=Correction(refreshed_part(part, record, target, target, definitions)),
            )
        if is_same_format and own:
            yield from _answer_findings(part, record, own, target, definitions)


def _answer_findings(
    part: LinkPart, record: MarcRecord, own: str, target: MarcRecord, definitions: Definitions
) -> Iterator[Finding]:
    kind = part.table.kind
    if kind in ONE_WAY and any(
        each.number == own and each.table.kind == kind for each in links_of(target, definitions)
    ):
        yield Finding(WARNING, "circularLink")
    if not (back := reciprocal_of(part, definitions)):
        return
    held = zones_naming(target, back.tag, own, definitions)
    if not held and link_zone(Zone(*back), target, record, definitions):
        yield Finding(WARNING, "missingReciprocal", detail=back.tag)
    theirs = [each for zone in held for each in parts_of(zone, definitions.link_zones[back.tag])]
    if theirs and all(_contradicts(each, part, definitions) for each in theirs):
        yield Finding(WARNING, "reciprocalDiffers", detail=f"{back.tag} {relation_label(theirs[0])}")


def _contradicts(theirs: LinkPart, ours: LinkPart, definitions: Definitions) -> bool:
    """Only the relations that the tables put in words are compared, and only if neither calls for the other."""
    labels = relation_label(ours), relation_label(theirs)
    called_for = reciprocal_label(theirs, definitions), reciprocal_label(ours, definitions)
    return all([*labels, *called_for]) and all(map(ne, labels, called_for))
