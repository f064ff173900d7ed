"""Authority headings, and their transfer into the zones that link to them."""

import re
import unicodedata

from catalog.marc.parallel import LATIN, declared_script, is_non_latin_record, is_transliterated, script_codes
from catalog.marc.punctuation import readable
from catalog.marc.record import CODED_SUBFIELD, FILING_BAR, MarcRecord, Subfield, Zone
from catalog.marc.scope import Scope
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.guide import GuidePattern
from catalog.marc.tables.link_rows import LinkKind
from catalog.marc.tables.rows import CodedRow, ZoneTable

TRANSLITERATED = "transliterated"
ORIGINAL = "original"

_NUMBER_AS_FILED, _NUMBER_AS_READ = "u", "h"
# MARC 21 has its punctuation in the data. Dots in a row are an open date.
_PUNCTUATED = re.compile(r"(?:[,:;/=]|(?<!\.)\.)$")
_PREFIXED_NUMBER = re.compile(r"[A-Za-z]*([0-9]{8})[0-9X]?")


def _authority_format(definitions: Definitions) -> Definitions:
    return definitions.authorities or definitions


def authority_number(authority: MarcRecord) -> str:
    """What link zones call this authority: the 8 digits of `FRBNF167338152`, or else its whole 001."""
    identifier = (authority.identifier or "").strip()
    match = _PREFIXED_NUMBER.fullmatch(identifier)
    return match[1] if match else identifier


def headings_of(authority: MarcRecord, definitions: Definitions) -> list[Zone]:
    """Its parallel headings, in order. `definitions` is either format of the family."""
    record_type = _authority_format(definitions).record_type_of(authority.guide)
    return [zone for zone in authority.zones if tag_fits(zone.tag, record_type.heading_tag)] if record_type else []


def variants_of(authority: MarcRecord, definitions: Definitions) -> list[Zone]:
    """Its rejected forms, in order. `definitions` is either format of the family."""
    record_type = _authority_format(definitions).record_type_of(authority.guide)
    return [zone for zone in authority.zones if tag_fits(zone.tag, record_type.variant_tag)] if record_type else []


def tag_fits(tag: str, pattern: str) -> bool:
    """Whether a type's heading or variant tag names this tag: `16X` is any tag that starts with 16."""
    start = pattern.rstrip("X")
    return bool(start) and tag.startswith(start)


def name_tags(definitions: Definitions) -> set[str]:
    """The tags that a record type names for its headings or variants, with each pattern spelt out from the tables."""
    patterns = {tag for row in definitions.record_types for tag in (row.heading_tag, row.variant_tag) if tag}
    return patterns | {tag for tag in definitions.zones for pattern in patterns if tag_fits(tag, pattern)}


def usual_heading_tag(scope: Scope) -> str:
    """The heading that a new authority starts with: of those that its type allows, the one that the tables expect."""
    record_type = scope.definitions.record_type(scope.record_type)
    pattern = record_type.heading_tag if record_type else ""
    if not pattern:
        return ""
    allowed = [table for table in scope.definitions.entry_zones if tag_fits(table.tag, pattern) and scope.offers(table)]
    return next((table.tag for table in (*filter(scope.expects, allowed), *allowed)), pattern.replace("X", "0"))


def heading_text(zone: Zone, *, as_filed: bool = False) -> str:
    """The words of a heading, without its codes. A number written twice (`$u 09 $h IX`) is given once."""
    left_out = {CODED_SUBFIELD}
    if zone.first(_NUMBER_AS_FILED) and zone.first(_NUMBER_AS_READ):
        left_out.add(_NUMBER_AS_READ if as_filed else _NUMBER_AS_FILED)
    words = [
        readable(value).strip()
        for code, value in zone.subfields
        if code.isalpha() and code not in left_out and value.strip()
    ]
    parts = [word if _PUNCTUATED.search(word) else f"{word}," for word in words]
    return " ".join(parts).rstrip(" ,").replace(FILING_BAR, "")


def is_linkable(authority: MarcRecord, definitions: Definitions) -> bool:
    pattern = _authority_format(definitions).unlinkable_guide
    return not (pattern and GuidePattern.parse(pattern).matches(authority.guide))


def has_link_type(authority: MarcRecord, table: ZoneTable, definitions: Definitions) -> bool:
    record_type = _authority_format(definitions).record_type_of(authority.guide)
    return record_type is not None and any(row.record_type in ("", record_type.code) for row in table.targets)


def linked_number(zone: Zone, table: ZoneTable | None) -> str | None:
    """The number of the authority whose heading this zone takes. `catalog.marc.links.parts` knows every kind."""
    return zone.first(table.link_subfield) if table and table.link_subfield and table.kind == LinkKind.HEADING else None


def linked_numbers(record: MarcRecord, definitions: Definitions) -> set[str]:
    tables = definitions.link_zones
    return {number for zone in record.zones if zone.tag in tables and (number := linked_number(zone, tables[zone.tag]))}


def chosen_heading(record: MarcRecord, authority: MarcRecord, definitions: Definitions, display: str) -> Zone | None:
    """The first heading or, for a record in a non-Latin script, the first that suits the display option."""
    headings = headings_of(authority, definitions)
    if len(headings) > 1 and is_non_latin_record(record, definitions):
        authorities = _authority_format(definitions)
        for heading in headings:
            if display == ORIGINAL and declared_script(heading, authorities) not in ("", LATIN):
                return heading
            if display == TRANSLITERATED and is_transliterated(heading, authorities):
                return heading
    return headings[0] if headings else None


def left_out(heading: Zone, table: ZoneTable) -> list[Subfield]:
    """The subfields of the heading that this zone has no place for."""
    return [subfield for subfield in heading.subfields if subfield[0] not in table.transferred_subfields]


def transfer(zone: Zone, table: ZoneTable, number: str, heading: Zone) -> Zone:
    """`zone` linked to the authority `number`. The record's own subfields stay, in their order."""
    transferred = table.transferred_subfields
    subfields = list(zone.subfields)
    codes = [code for code, _ in subfields]
    if table.link_subfield not in codes:
        subfields.insert(0, (table.link_subfield, number))
        codes.insert(0, table.link_subfield)
    link = codes.index(table.link_subfield)
    subfields[link] = (table.link_subfield, number)
    place = next((index for index, code in enumerate(codes) if code in transferred), link + 1)
    # Lower codes than the link's are other numbers of the same entity, which come before its heading.
    while place < len(codes) and codes[place] < table.link_subfield and codes[place] not in transferred:
        place += 1
    own_after = [subfield for subfield in subfields[place:] if subfield[0] not in transferred]
    return Zone(
        zone.tag,
        _with_transferred_indicator(zone, table, heading),
        (*subfields[:place], *(subfield for subfield in heading.subfields if subfield[0] in transferred), *own_after),
    )


def _with_transferred_indicator(zone: Zone, table: ZoneTable, heading: Zone) -> str:
    number = table.transferred_indicator
    if number is None:
        return zone.indicators
    indicators = zone.indicators.ljust(number)
    return indicators[: number - 1] + heading.indicators.ljust(number)[number - 1] + indicators[number:]


def holds_heading(zone: Zone, table: ZoneTable, heading: Zone, definitions: Definitions) -> bool:
    """Whether the zone has this heading already, however its accents are encoded and its codes say "none"."""

    def transferred_part(of: Zone) -> list[Subfield]:
        return [
            (code, _comparable(value, definitions.layout(table.by_code.get(code))))
            for code, value in of.subfields
            if code in table.transferred_subfields
        ]

    return zone.indicators == _with_transferred_indicator(zone, table, heading) and (
        transferred_part(zone) == transferred_part(heading)
    )


def _comparable(value: str, layout: CodedRow | None) -> str:
    return value.replace(" ", layout.filler) if layout else unicodedata.normalize("NFC", value)


def _coded_blanks(zone: Zone, table: ZoneTable, definitions: Definitions) -> int:
    return sum(value.count(" ") for code, value in zone.subfields if definitions.layout(table.by_code.get(code)))


def refreshed(
    record: MarcRecord, number: str, authority: MarcRecord, definitions: Definitions, display: str
) -> MarcRecord:
    """The record with this authority's heading in every zone that links to it."""
    return record._replace(
        zones=tuple(refreshed_zone(zone, record, number, authority, definitions, display) for zone in record.zones)
    )


def refreshed_zone(
    zone: Zone, record: MarcRecord, number: str, authority: MarcRecord, definitions: Definitions, display: str
) -> Zone:
    table = definitions.zones.get(zone.tag)
    if table is None or linked_number(zone, table) != number or not has_link_type(authority, table, definitions):
        return zone
    heading = _heading_of_doubled_zone(zone, table, record, authority, definitions) or chosen_heading(
        record, authority, definitions, display
    )
    if heading is None:
        return zone
    # Blanks are faults in current cataloguing: their correction in the authority must reach the zone.
    mends_blanks = _coded_blanks(heading, table, definitions) < _coded_blanks(zone, table, definitions)
    if holds_heading(zone, table, heading, definitions) and not mends_blanks:
        return zone
    return transfer(zone, table, number, heading)


def _heading_of_doubled_zone(
    zone: Zone, table: ZoneTable, record: MarcRecord, authority: MarcRecord, definitions: Definitions
) -> Zone | None:
    """Zones that give one authority in several scripts each keep their own script."""
    twins = [other for other in record.tagged(zone.tag) if linked_number(other, table) == linked_number(zone, table)]
    if len({script_codes(twin, definitions) for twin in twins}) < 2:
        return None
    return heading_in_script_of(zone, authority, definitions)


def heading_in_script_of(zone: Zone, authority: MarcRecord, definitions: Definitions) -> Zone | None:
    own, authorities = script_codes(zone, definitions), _authority_format(definitions)
    return next((each for each in headings_of(authority, definitions) if script_codes(each, authorities) == own), None)
