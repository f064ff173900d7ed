"""Where a record files in an alphabetical list."""

from catalog.marc.folding import plain
from catalog.marc.headings import heading_text, headings_of
from catalog.marc.nonsorting import filed_part
from catalog.marc.record import FILING_BAR, MarcRecord, Zone
from catalog.marc.tables.definitions import Definitions

_AFTER_EVERY_TITLE = "\U0010fffd"


def sort_title(marc: MarcRecord, definitions: Definitions) -> str:
    """Return the folded title or heading, less what a filing bar, non-sort marks or an indicator set aside."""
    if definitions.is_authority:
        headings = headings_of(marc, definitions)
        text = heading_text(_filed_heading(headings[0]), as_filed=True) if headings else ""
    else:
        zone = definitions.title_zone(marc)
        text = _filed_title(zone, definitions) if zone else ""
    return plain(text) or _AFTER_EVERY_TITLE


def _filed_heading(zone: Zone) -> Zone:
    return zone._replace(subfields=tuple([(code, _after_bar(value)) for code, value in zone.subfields]))


def _filed_title(zone: Zone, definitions: Definitions) -> str:
    title = zone.first("a") or ""
    if filed_part(title)[:2] != title[:2]:  # the indicator would count the marked words a second time
        return filed_part(title)
    table = definitions.zones.get(zone.tag)
    if table and (number := table.nonfiling_indicator):
        skipped = zone.indicators[number - 1 : number]
        return filed_part((title[int(skipped) :] or title) if skipped.isdecimal() else title)
    return _after_bar(title)


def _after_bar(text: str) -> str:
    return filed_part(text.partition(FILING_BAR)[2] or text)
