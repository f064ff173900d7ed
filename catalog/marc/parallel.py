"""Parallel forms: one zone given in its own script, and again transliterated."""

from catalog.marc import coded
from catalog.marc.record import MarcRecord, Zone
from catalog.marc.scripts import is_mostly_non_latin
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.rows import PositionRow, Role

LATIN = "Latn"
MAIN_SUBFIELD = "a"


def is_non_latin(zone: Zone) -> bool:
    return is_mostly_non_latin(" ".join(zone.values(MAIN_SUBFIELD)))


def script_codes(zone: Zone, definitions: Definitions) -> tuple[str, str]:
    """The script and the transliteration system that the zone's coded subfield declares."""
    table = definitions.zones.get(zone.tag)
    return (
        coded.zone_value(zone, table, definitions, Role.SCRIPT),
        coded.zone_value(zone, table, definitions, Role.TRANSLITERATION),
    )


def is_transliterated(zone: Zone, definitions: Definitions) -> bool:
    return bool(script_codes(zone, definitions)[1])


def declared_script(zone: Zone, definitions: Definitions) -> str:
    """The ISO 15924 name of the declared script; the format's own code if it has none; empty if none is declared."""
    code = script_codes(zone, definitions)[0]
    table = definitions.zones.get(zone.tag)
    for row in table.subfields if table and code else ():
        if position := coded.position_with_role(definitions.layout(row), Role.SCRIPT):
            return next((name for name, own in script_list(position, definitions).items() if own == code), code)
    return code


def script_list(position: PositionRow, definitions: Definitions) -> dict[str, str]:
    """ISO 15924 name -> the format's code."""
    code_list = definitions.code_lists.get(position.code_list)
    return {row.equivalent: row.code for row in code_list.codes if row.equivalent} if code_list else {}


def is_non_latin_record(record: MarcRecord, definitions: Definitions) -> bool:
    """Say whether the title, even transliterated, or the control zones show a non-Latin script."""
    titles = (zone for zone in record.zones if zone.tag in definitions.title_tags)
    if any(is_non_latin(zone) or is_transliterated(zone, definitions) for zone in titles):
        return True
    declared = coded.record_value(record, definitions, Role.SCRIPT)
    return any(
        name != LATIN and code == declared
        for table in definitions.control_zones
        if (position := coded.position_with_role(table, Role.SCRIPT))
        for name, code in script_list(position, definitions).items()
    )
