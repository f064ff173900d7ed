"""An authority needs a heading, whichever of its type's heading zones holds it."""

from collections import Counter

from catalog.marc.findings import ERROR, Finding
from catalog.marc.headings import heading_text, tag_fits, usual_heading_tag
from catalog.marc.parallel import MAIN_SUBFIELD
from catalog.marc.record import MarcRecord
from catalog.marc.scope import Scope


def with_heading_required(findings: list[Finding], record: MarcRecord, scope: Scope) -> list[Finding]:
    """A heading that is absent or has no words is an error, however unsure its table: nothing else names the record."""
    record_type = scope.definitions.record_type(scope.record_type)
    if record_type is None or not (pattern := record_type.heading_tag):
        return findings
    start = pattern[0]
    headings = [
        (index, zone)
        for index, zone in enumerate(record.zones)
        if zone.tag.startswith(start) and tag_fits(zone.tag, pattern)
    ]
    findings = [each for each in findings if each.code != "missingField" or not tag_fits(each.tag or "", pattern)]
    if not headings:
        return [*findings, Finding(ERROR, "missingField", usual_heading_tag(scope))]
    if all(heading_text(zone).strip() for _index, zone in headings):
        return findings
    ranks: Counter[str] = Counter()
    wordless = {}
    for index, zone in headings:
        ranks[zone.tag] += 1
        if not heading_text(zone).strip():
            wordless[index] = Finding(
                ERROR, "missingSubfield", zone.tag, index, ranks[zone.tag], subfield=MAIN_SUBFIELD
            )
    for place, each in enumerate(findings):
        if each.code == "missingSubfield" and each.subfield == MAIN_SUBFIELD and each.zone_index in wordless:
            findings[place] = wordless.pop(each.zone_index)
    return [*findings, *wordless.values()]
