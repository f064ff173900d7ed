"""Giving a zone its twin in another script, and coding the two."""

from collections import defaultdict, deque

from django.utils.translation import gettext as _

from catalog.drafts.boxes import with_box_added
from catalog.drafts.editing import Editing, Place, Refused
from catalog.drafts.sheet import Box, SheetZone
from catalog.drafts.zones import check_addable, first_place
from catalog.marc import coded
from catalog.marc.headings import name_tags
from catalog.marc.parallel import LATIN, MAIN_SUBFIELD, script_list
from catalog.marc.scripts import script_of
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.rows import Role, SubfieldRow, ZoneTable
from catalog.marc.transliteration import transliterate

# What the transliteration position calls a complete ISO system, which is what `transliterate` applies.
_ISO_SYSTEM = "a"


def script_subfield(table: ZoneTable | None, definitions: Definitions) -> SubfieldRow | None:
    """The coded subfield in which this zone says its script."""
    rows = table.subfields if table else ()
    return next((row for row in rows if coded.position_with_role(definitions.layout(row), Role.SCRIPT)), None)


def has_parallel_form(table: ZoneTable | None, definitions: Definitions) -> bool:
    if table is None or table.repeatable is False or (table.link_subfield and table.tag not in name_tags(definitions)):
        return False
    return script_subfield(table, definitions) is not None


def _script(zone: SheetZone) -> str | None:
    main = zone.marc.values(MAIN_SUBFIELD) or [box.value for box in zone.boxes if box.code.isalpha()][:1]
    return script_of(" ".join(main))


def add_parallel_form(editing: Editing, zone: SheetZone) -> Place:
    """Add the zone's twin in another script. The transliterated form stands first, as at the BnF."""
    table = editing.table(zone)
    row = script_subfield(table, editing.definitions)
    if row is None or not has_parallel_form(table, editing.definitions):
        raise Refused(_("Cette zone n’a pas de forme parallèle."))
    check_addable(editing, zone.tag)
    script = _script(zone)
    if script is None:
        raise Refused(_("Saisissez d’abord le texte de cette zone : son écriture décide de la forme parallèle."))
    boxes = tuple(
        Box(next(editing.keys), box.code, _for_twin(box, script, row, editing.definitions))
        for box in zone.boxes
        if box.is_entered
    )
    twin = SheetZone(next(editing.keys), zone.tag, zone.indicators, boxes, twin=zone.key)
    language = _language(editing, zone)
    if script == LATIN:
        twin = _declaring(editing, twin, None, language)
    else:
        twin = _declaring(editing, twin, LATIN, language, _ISO_SYSTEM if transliterate("", script) is not None else "")
    place = editing.sheet.zones.index(zone) + (script == LATIN)
    editing.put(_declaring(editing, zone, script, language))
    editing.sheet = editing.sheet.with_zone_at(place, twin)
    if script == LATIN or transliterate("", script) is None:
        message = _("Indiquez le système de translittération dans le $%(code)s de la forme en caractères latins.")
        editing.notices.append(message % {"code": row.code})
    if _is_default_language(language, editing.definitions):
        message = _(
            "La langue « %(language)s » vient de la notice. "
            "Si ce texte est dans une autre, corrigez les deux $%(code)s."
        )
        editing.notices.append(message % {"language": language, "code": row.code})
    return first_place(twin, editing)


def _for_twin(box: Box, script: str, coded_row: SubfieldRow, definitions: Definitions) -> str:
    """Copy what reads the same in both forms: dates, Latin words in a non-Latin zone, codes but the script's."""
    layout, text = definitions.layout(coded_row), box.value
    if box.code != coded_row.code or layout is None:
        return text if script_of(text) in ((None,) if script == LATIN else (None, LATIN)) else ""
    for position in layout.positions:
        if position.role in (Role.SCRIPT, Role.TRANSLITERATION):
            text = coded.write(text, layout, position, "")
    return text


def _is_default_language(language: str, definitions: Definitions) -> bool:
    """Tell whether this is the language that a new record starts with, which nobody may have chosen."""
    positions = (coded.position_with_role(table, Role.LANGUAGE) for table in definitions.control_zones)
    return bool(language) and any(position and position.default == language for position in positions)


def declare_script(editing: Editing, zone: SheetZone) -> Place:
    """Fill the zone's coded subfield from its text and the record's language."""
    row = script_subfield(editing.table(zone), editing.definitions)
    zone = _declaring(editing, zone, _script(zone), _language(editing, zone))
    editing.put(zone)
    box = zone.first_box(row.code) if row else None
    return Place(zone.key, box.key if box else None)


def follow_typing(editing: Editing, zone: SheetZone) -> None:
    """Declare the script of a Latin zone's twin once something is typed in it."""
    if zone.twin is not None and (script := _script(zone)) not in (None, LATIN):
        editing.put(_declaring(editing, zone, script))


def _language(editing: Editing, zone: SheetZone) -> str:
    """Return the language that the zone declares, or else the record's."""
    own = coded.zone_value(zone.marc, editing.table(zone), editing.definitions, Role.LANGUAGE)
    return own or coded.record_value(editing.sheet.marc, editing.definitions, Role.LANGUAGE)


def _declaring(
    editing: Editing, zone: SheetZone, script: str | None, language: str = "", system: str = ""
) -> SheetZone:
    """A position that holds a value is left alone, except the script that a new zone starts with."""
    table, definitions = editing.table(zone), editing.definitions
    row = script_subfield(table, definitions)
    layout = definitions.layout(row)
    if row is None or layout is None:
        return zone
    box = zone.first_box(row.code) or Box(next(editing.keys), row.code)
    text = box.value or layout.filler * (layout.length or 0)
    for role, value in ((Role.SCRIPT, script), (Role.TRANSLITERATION, system), (Role.LANGUAGE, language)):
        position = coded.position_with_role(layout, role)
        if position is None or not value:
            continue
        held = coded.read(text, position)
        if coded.is_unset(held, layout) or (role == Role.SCRIPT and held == coded.read(row.default, position)):
            code = script_list(position, definitions).get(value, "") if role == Role.SCRIPT else value
            text = coded.write(text, layout, position, code[: position.width])
    filled = box._replace(value=text)
    return zone.with_box(filled) if zone.box(box.key) else with_box_added(zone, filled, table)


def proposals(zone: SheetZone, source: SheetZone | None) -> dict[int, str]:
    """Propose a transliteration for each box of a twin that is still empty, by the key of the box."""
    script = _script(source) if source else None
    if source is None or script is None:
        return {}
    originals: dict[str, deque[Box]] = defaultdict(deque)
    for box in source.boxes:
        if box.is_entered:
            originals[box.code].append(box)
    proposed = {}
    for box in zone.boxes:
        if originals[box.code]:
            original = originals[box.code].popleft()
            if not box.value and (text := transliterate(original.value, script)) and text != original.value:
                proposed[box.key] = text
    return proposed


def accept_proposals(editing: Editing, zone: SheetZone) -> Place:
    proposed = proposals(zone, editing.sheet.zone(zone.twin))
    editing.put(zone._replace(boxes=tuple(box._replace(value=proposed.get(box.key, box.value)) for box in zone.boxes)))
    return first_place(zone, editing)
