"""The link back that some links call for in their target."""

from typing import NamedTuple

from catalog.marc.corrections import with_zone_in_order
from catalog.marc.folding import plain
from catalog.marc.links.copies import accepting_row, copies_of, with_copy
from catalog.marc.links.numbers import record_number
from catalog.marc.links.parts import LinkPart, links_of, relation_label
from catalog.marc.record import CODED_SUBFIELD, MarcRecord, Zone
from catalog.marc.tables.definitions import Definitions, cached_on_definitions
from catalog.marc.tables.link_rows import LinkRole

# By the number of the target, then by the tag of the link back: its indicators.
Reciprocals = dict[str, dict[str, str]]


class Reciprocal(NamedTuple):
    tag: str
    indicators: str


def reciprocal_of(part: LinkPart, definitions: Definitions) -> Reciprocal | None:
    """Return the link back that this link calls for, if any. Only two records of one format have such links."""
    if part.table.names_authority != definitions.is_authority:
        return None
    for row in part.table.link_rows(LinkRole.RECIPROCAL):
        if row.accepts(part.zone.indicators) and row.tag in definitions.link_zones:
            return Reciprocal(row.tag, row.mirrored(part.zone.indicators))
    return None


def reciprocal_label(part: LinkPart, definitions: Definitions) -> str:
    """What the link back says, such as `Devient` for `Suite de`."""
    back = reciprocal_of(part, definitions)
    return relation_label(part._replace(table=definitions.link_zones[back.tag], zone=Zone(*back))) if back else ""


def reciprocals_of(record: MarcRecord, definitions: Definitions) -> Reciprocals:
    found: Reciprocals = {}
    own = record_number(record, definitions)
    for part in links_of(record, definitions) if own else ():
        if part.number != own and (back := reciprocal_of(part, definitions)):
            found.setdefault(part.number, {}).setdefault(back.tag, back.indicators)
    return found


def has_reciprocal_zone(*records: MarcRecord, definitions: Definitions) -> bool:
    """A quick test: without such a zone, no link calls for a link back."""
    tags = _reciprocal_tags(definitions)
    return any(zone.tag in tags for record in records for zone in record.zones)


@cached_on_definitions
def _reciprocal_tags(definitions: Definitions) -> set[str]:
    return {tag for tag, table in definitions.link_zones.items() if table.link_rows(LinkRole.RECIPROCAL)}


def zones_naming(record: MarcRecord, tag: str, number: str, definitions: Definitions) -> list[Zone]:
    code = definitions.link_zones[tag].link_subfield
    return [zone for zone in record.tagged(tag) if (zone.first(code) or "").strip() == number]


def answering(
    target: MarcRecord, source: MarcRecord, before: dict[str, str], after: dict[str, str], definitions: Definitions
) -> MarcRecord:
    """Return the target with its links back to `source` changed from `before` to `after`."""
    number = record_number(source, definitions)
    for tag in sorted(before.keys() | after.keys()):
        old, new = before.get(tag), after.get(tag)
        held = zones_naming(target, tag, number, definitions)
        if new is None:
            target = target._replace(zones=tuple(zone for zone in target.zones if zone not in held))
        elif old != new and not held:
            target = _with_link_back(target, source, Reciprocal(tag, new), definitions)
        elif old not in (None, new) and all(zone.indicators != new for zone in held):
            zones = (zone._replace(indicators=new) if zone is held[0] else zone for zone in target.zones)
            target = target._replace(zones=tuple(zones))
    return target


def _with_link_back(target: MarcRecord, source: MarcRecord, back: Reciprocal, definitions: Definitions) -> MarcRecord:
    zone = link_zone(Zone(back.tag, back.indicators), target, source, definitions)
    if zone is None:
        return target
    code = definitions.link_zones[back.tag].link_subfield
    for typed in target.tagged(back.tag):
        if typed.first(code) is None and _same_words(typed, zone):
            numbered = typed._replace(subfields=((code, zone.first(code) or ""), *typed.subfields))
            return target._replace(zones=tuple(numbered if each is typed else each for each in target.zones))
    return with_zone_in_order(target, zone)


def _same_words(typed: Zone, link: Zone) -> bool:
    """Say whether a zone that has no number says nothing but what the link does, in the subfields that both have."""
    codes = {code for code, _value in link.subfields if code.isalpha() and code != CODED_SUBFIELD and typed.first(code)}
    return bool(codes) and all(
        [plain(value) for value in typed.values(code)] == [plain(value) for value in link.values(code)]
        for code in codes
    )


def link_zone(blank: Zone, record: MarcRecord, target: MarcRecord, definitions: Definitions) -> Zone | None:
    """A zone of `record` that names `target` and holds its copy; None if the zone cannot name such a record."""
    part = LinkPart(definitions.link_zones[blank.tag], blank, record_number(target, definitions), 0, 0)
    row = accepting_row(part, record, target, definitions)
    copies = copies_of(target, part, row, definitions) if row else []
    return with_copy(part, copies[0]) if copies else None
