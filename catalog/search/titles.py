"""Where a record files in an alphabetical list."""

from catalog.marc.folding import plain
from catalog.marc.headings import heading_text, headings_of, variants_of
from catalog.marc.nonsorting import filed_part, without_marks
from catalog.marc.record import FILING_BAR, MarcRecord, Zone
from catalog.marc.tables.definitions import Definitions
from catalog.models.keys import KEY_LENGTH, storable

_MOST_VARIANTS = 200
AFTER_EVERY_TITLE = "\U0010fffd"


def sort_title(marc: MarcRecord, definitions: Definitions) -> str:
    """Return the folded title or heading, less what a filing bar, non-sort marks or an indicator set aside."""
    if definitions.is_authority:
        headings = headings_of(marc, definitions)
        text = heading_text(_filed_heading(headings[0]), as_filed=True) if headings else ""
    else:
        zone = definitions.title_zone(marc)
        text = _filed_title(zone, definitions) if zone else ""
    return plain(text) or AFTER_EVERY_TITLE


def variant_forms(marc: MarcRecord, definitions: Definitions, title_zones: list[Zone], own_key: str) -> dict[str, str]:
    """Return the other forms of the heading or of the title, by the key under which each files."""
    if definitions.is_authority:
        zones = (headings_of(marc, definitions)[1:] + variants_of(marc, definitions))[:_MOST_VARIANTS]
        forms = [(heading_text(_filed_heading(zone), as_filed=True), heading_text(zone)) for zone in zones]
    else:
        own = next((zone for zone in title_zones if zone.tag == definitions.title_tag), None)
        title_zones = [zone for zone in title_zones if zone is not own]
        forms = [(_filed_title(zone, definitions), zone.first("a") or "") for zone in title_zones[:_MOST_VARIANTS]]
    keyed = ((storable(plain(filed), KEY_LENGTH), text) for filed, text in forms)
    return {
        key: storable(without_marks(text).replace(FILING_BAR, "").rstrip(" /:;=,"), KEY_LENGTH)
        for key, text in keyed
        if key and key != own_key
    }


def _filed_heading(zone: Zone) -> Zone:
    return zone._replace(subfields=tuple([(code, filed_text(value)) for code, value in zone.subfields]))


def _filed_title(zone: Zone, definitions: Definitions) -> str:
    title = zone.first("a") or ""
    if filed_part(title)[:2] != title[:2]:  # the indicator would count the marked words a second time
        return filed_part(title)
    table = definitions.zones.get(zone.tag)
    if table and (number := table.nonfiling_indicator):
        skipped = zone.indicators[number - 1 : number]
        return filed_part((title[int(skipped) :] or title) if skipped.isdecimal() else title)
    return filed_text(title)


def filed_text(text: str) -> str:
    return filed_part(text.partition(FILING_BAR)[2] or text)
