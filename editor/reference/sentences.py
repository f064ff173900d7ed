"""What a zone's definition says besides its statuses, in words."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.link_rows import SAME_TYPE, LinkRole, LinkRow
from catalog.marc.tables.rows import Source, ZoneTable
from catalog.models import choices
from catalog.wording.rules import rule_sentence


def rule_sentences(table: ZoneTable) -> list[str]:
    return [rule_sentence(rule) for rule in table.rules]


def usage_sentences(table: ZoneTable, definitions: Definitions) -> list[str]:
    return list(_usage(table, definitions))


def _usage(table: ZoneTable, definitions: Definitions) -> Iterator[str]:
    if table.is_reference:
        users = [
            other.tag
            for other in definitions.entry_zones
            if any(row.positions_from == table.tag for row in other.subfields)
        ]
        if users:
            yield _("Ces positions servent dans les zones %(tags)s.") % {"tags": ", ".join(users)}
    elif table.record_types:
        yield _("S’emploie dans les notices %(types)s.") % {"types": ", ".join(table.record_types)}
    else:
        yield _("S’emploie dans tous les types de notice.")
    if table.system:
        yield _("Gérée par le logiciel : elle ne se saisit pas.")
    if table.indexed_as:
        yield _("La recherche la retrouve dans l’index « %(index)s ».") % {"index": choices.INDEXES[table.indexed_as]}
    if table.link_subfield:
        words = {"type": _targets(table.targets), "subfield": table.link_subfield}
        if table.names_authority:
            yield _("Se lie à une autorité %(type)s par $%(subfield)s.") % words
        else:
            yield _("Se lie à une notice %(type)s par $%(subfield)s.") % words
    if table.takes_subdivisions:
        yield _("Chaque subdivision se lie à une autorité %(type)s.") % {
            "type": _targets(table.link_rows(LinkRole.SUBDIVISION))
        }
    if table.transferred_subfields:
        codes = " ".join(f"${code}" for code in table.transferred_subfields)
        yield _("Sous-zones recopiées de la notice liée : %(codes)s.") % {"codes": codes}
    if tags := dict.fromkeys(row.tag for row in table.link_rows(LinkRole.RECIPROCAL)):
        yield _("Le lien réciproque s’écrit en %(tags)s dans la notice liée.") % {"tags": ", ".join(tags)}
    if table.source == Source.INFERRED:
        yield _("Cette définition n’est pas confirmée : un écart ne vaut qu’un avertissement.")


def _targets(rows: tuple[LinkRow, ...]) -> str:
    special = {"": _("de tout type"), SAME_TYPE: _("de même type")}
    return _(" ou ").join(special.get(row.record_type, row.record_type) + (row.tag and f" ({row.tag})") for row in rows)
