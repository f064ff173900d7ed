"""What a batch never changes: data copied from a linked record, and what the software writes itself."""

from django.utils.translation import gettext as _

from catalog.links.copying import display_of
from catalog.links.targets import Targets
from catalog.marc.links.copies import copied_subfields
from catalog.marc.links.following import following
from catalog.marc.record import MarcRecord, Subfield, Zone
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.rows import Role, ZoneTable


class LeftAlone(Exception):
    """No operation is applied to this record. `str()` says why."""


def check_own_zone(table: ZoneTable | None) -> None:
    if table and table.system:
        raise LeftAlone(_("La zone %(tag)s est gérée par le logiciel.") % {"tag": table.tag})


def check_own_data(old: Zone, new: Zone | None, table: ZoneTable | None) -> None:
    """Refuse a change to a link or to what it has copied. The whole zone may be removed, with its link."""
    check_own_zone(table)
    if new is None or table is None or not table.link_subfield:
        return
    if old.values(table.link_subfield) != new.values(table.link_subfield):
        message = _("%(tag)s $%(code)s est un lien : il se change dans l’éditeur.")
        raise LeftAlone(message % {"tag": old.tag, "code": table.link_subfield})
    if _transferred(old, table) != _transferred(new, table):
        message = _("Cette donnée de la zone %(tag)s est transférée de la notice liée %(number)s : corrigez celle-ci.")
        raise LeftAlone(message % {"tag": old.tag, "number": old.first(table.link_subfield)})


def with_copies(added: Zone, marc: MarcRecord, definitions: Definitions, heading_display: str) -> Zone:
    """Return a zone that is being added, with what its links copy from their targets."""
    if added.tag not in definitions.link_zones:
        return added
    marc = marc._replace(zones=(*(zone for zone in marc.zones if zone.is_control), added))
    targets = Targets([marc], definitions)
    for part in targets.parts:
        if target := targets.marc_of(part):
            marc = following(marc, target, target, definitions, display_of(heading_display))
        elif not copied_subfields(part):
            raise LeftAlone(_("La notice à lier, %(number)s, n’est pas dans le catalogue.") % {"number": part.number})
    return marc.zones[-1]


def check_not_computed(span: slice, guide: ZoneTable | None) -> None:
    for row in guide.positions if guide else ():
        if row.role in (Role.COMPUTED, Role.RECORD_STATUS) and row.start < span.stop and span.start <= row.end:
            raise LeftAlone(_("La position %(name)s du Guide est gérée par le logiciel.") % {"name": row.name})


def _transferred(zone: Zone, table: ZoneTable) -> tuple[str, list[Subfield]]:
    if not zone.first(table.link_subfield):
        return "", []
    number = table.transferred_indicator
    indicator = zone.indicators.ljust(2)[number - 1] if number else ""
    return indicator, [each for each in zone.subfields if each[0] in table.transferred_subfields]


def own_data(zone: Zone, table: ZoneTable | None) -> Zone:
    """Return the zone without what its link has copied."""
    if table is None or not table.link_subfield or not zone.first(table.link_subfield):
        return zone
    indicators = [each for number, each in enumerate(zone.indicators, 1) if number != table.transferred_indicator]
    own = tuple(each for each in zone.subfields if each[0] not in table.transferred_subfields)
    return zone._replace(indicators="".join(indicators), subfields=own)
