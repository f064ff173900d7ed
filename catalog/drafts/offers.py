"""What may be added to a sheet or changed in it, and the reason when it may not."""

from django.utils.translation import gettext as _

from catalog.drafts.link_boxes import links_here
from catalog.drafts.sheet import Origin, Sheet, SheetZone
from catalog.marc.links.parts import parts_of
from catalog.marc.scope import Refusal, Scope
from catalog.marc.tables.link_rows import LinkKind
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
    link = table.by_code.get(table.link_subfield) if table.kind == LinkKind.HEADING else None
    return link is not None and (inside.requires(link) or is_linked(zone, table))


def common_rows(table: ZoneTable, scope: Scope) -> list[SubfieldRow]:
    """List the subfields on offer that are usual, or more than optional. Lists fold the others."""
    usual, inside = scope.usual(table), scope.inside(table)
    codes = usual.subfields if usual else ""
    statuses = {Status.REQUIRED, Status.APPLICABLE, scope.status(table)} - {Status.OPTIONAL}
    return [
        row for row in table.subfields if (row.code in codes or inside.status(row) in statuses) and inside.offers(row)
    ]


def shown_rows(table: ZoneTable, scope: Scope) -> list[SubfieldRow]:
    """The subfields that a new zone has a box for. The others on offer are one click away."""
    usual, inside = scope.usual(table), scope.inside(table)
    rows = common_rows(table, scope)
    if usual and usual.subfields:
        rows = [row for row in rows if row.code in usual.subfields or inside.requires(row)]
    if links_here(table, scope) and table.link_subfield in table.by_code:
        own = [row for row in rows if row.code not in table.transferred_subfields + table.link_subfield]
        return [table.by_code[table.link_subfield], *own]
    return rows


def is_linked(zone: SheetZone, table: ZoneTable | None) -> bool:
    return bool(parts_of(zone.marc, table))
