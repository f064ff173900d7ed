"""What a zone's definition says besides its statuses, in words."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.link_rows import SAME_TYPE, LinkRole, LinkRow
from catalog.marc.tables.rows import Source, ZoneTable
from catalog.marc.tables.usual_rows import UsualRow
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
        for index, label in choices.INDEXES.items():
            if codes := " ".join(f"${row.code}" for row in table.subfields if row.indexed_as == index):
                yield _("Dans l’index « %(index)s » : %(subfields)s.") % {"index": label, "subfields": codes}
    elif table.unsearchable:
        yield _("La recherche ne retrouve jamais ses mots.")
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
    elif table.documented_for:
        message = _("Cette définition n’est confirmée que pour %(types)s : ailleurs, un écart vaut un avertissement.")
        yield message % {"types": ", ".join(table.documented_for)}


def usual_sentences(table: ZoneTable) -> list[tuple[str, str]]:
    """Return each usage of the zone in words, with its example."""
    return [(" ".join(_usual(row)), row.example) for row in table.usual]


def _usual(row: UsualRow) -> Iterator[str]:
    types = " / ".join(", ".join(codes) for codes in (row.record_types, row.document_types) if codes)
    yield f"{types or _('Tous les types')}."
    if row.starts:
        yield _("Une nouvelle notice commence avec cette zone.")
    if row.subfields:
        yield _("Sous-zones ouvertes : %(codes)s.") % {"codes": " ".join(f"${code}" for code in row.subfields)}
    if defaults := " ".join(f"{name} {value.replace(' ', '#')}" for name, value in row.defaults.items() if value):
        yield _("Par défaut : %(values)s.") % {"values": defaults}


def _targets(rows: tuple[LinkRow, ...]) -> str:
    special = {"": _("de tout type"), SAME_TYPE: _("de même type")}
    return _(" ou ").join(special.get(row.record_type, row.record_type) + (row.tag and f" ({row.tag})") for row in rows)
