"""What may be added to a sheet or changed in it, and the reason when it may not."""

from django.utils.translation import gettext as _

from catalog.drafts.sheet import Box, Origin, Sheet, SheetZone
from catalog.marc.headings import linked_number
from catalog.marc.scope import Refusal, Scope
from catalog.marc.tables.rows import Row, Status, SubfieldRow, ZoneTable


def _withheld(row: Row, scope: Scope) -> str:
    match scope.withheld(row):
        case Refusal.FORBIDDEN:
            return _("Interdite pour le type de document %(type)s.") % {"type": scope.document_type or ""}
        case Refusal.RECORD_TYPE if isinstance(row, ZoneTable):
            return _("Réservée aux notices %(types)s.") % {"types": ", ".join(row.record_types)}
        case Refusal.LOADED_ONLY:
            return _("Réservée à la conversion rétrospective.")
        case Refusal.OBSOLETE:
            return _("Périmée.")
    return ""


def zone_obstacle(table: ZoneTable, sheet: Sheet, scope: Scope) -> str:
    """Say why this zone cannot be added. The answer is empty if it can."""
    if table.system:
        return _("Remplie par le logiciel.")
    if table.repeatable is False and any(
        zone.tag == table.tag and zone.origin != Origin.TEMPLATE for zone in sheet.zones
    ):
        return _withheld(table, scope) or _("Déjà présente, et non répétable.")
    return _withheld(table, scope)


def subfield_obstacle(row: SubfieldRow, zone: SheetZone, table: ZoneTable, scope: Scope) -> str:
    """Say why this subfield cannot be added. The answer is empty if it can. `scope` is the record's."""
    inside = scope.inside(table)
    if reason := _withheld(row, inside):
        return reason
    if row.code in table.transferred_subfields and _takes_heading_from_authority(zone, table, inside):
        return _("Vient de l’autorité liée.")
    if row.repeatable is False and any(box.code == row.code and box.is_entered for box in zone.boxes):
        return _("Déjà présente, et non répétable.")
    return ""


def _takes_heading_from_authority(zone: SheetZone, table: ZoneTable, inside: Scope) -> bool:
    link = table.by_code.get(table.link_subfield) if table.link_type else None
    return link is not None and (inside.requires(link) or is_linked(zone, table))


def shown_rows(table: ZoneTable, scope: Scope) -> list[SubfieldRow]:
    """The subfields that a new zone has a box for. The others on offer are one click away."""
    inside = scope.inside(table)
    shown = {Status.REQUIRED, Status.APPLICABLE, scope.status(table)} - {Status.OPTIONAL}
    rows = [row for row in table.subfields if inside.offers(row) and inside.status(row) in shown]
    if table.link_type and table.link_subfield in table.by_code:
        own = [row for row in rows if row.code not in table.transferred_subfields + table.link_subfield]
        return [table.by_code[table.link_subfield], *own]
    return rows


def is_linked(zone: SheetZone, table: ZoneTable | None) -> bool:
    return bool(table and table.link_type and linked_number(zone.marc, table))


def is_transferred(box: Box, zone: SheetZone, table: ZoneTable | None) -> bool:
    return box.code in transferred_codes(zone, table)


def transferred_codes(zone: SheetZone, table: ZoneTable | None) -> frozenset[str]:
    """The codes of the subfields that come from this zone's authority. There are none until it is linked."""
    return frozenset(table.transferred_subfields if table and is_linked(zone, table) else ())


def link_box(zone: SheetZone, table: ZoneTable | None) -> Box | None:
    """The box in which the zone's authority is picked."""
    return zone.first_box(table.link_subfield) if table and table.link_type else None
