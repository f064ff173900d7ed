"""What a zone's definition says besides its statuses, in words."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.rows import RuleKind, RuleRow, Source, ZoneTable
from catalog.models import choices
from catalog.wording.findings import indicator_name, visible

_RULES = {
    RuleKind.SUBFIELD_NEEDS_INDICATOR.value: gettext_lazy(
        "$%(subfield)s n’est permise que si le %(indicator)s vaut %(values)s."
    ),
    RuleKind.SUBFIELD_REQUIRED_WITH_ZONE.value: gettext_lazy(
        "$%(subfield)s est obligatoire quand la notice a une zone %(other)s."
    ),
    RuleKind.PARALLEL_FORMS.value: gettext_lazy(
        "Quand la zone est répétée, une forme en caractères non latins demande $%(subfield)s."
    ),
    RuleKind.REPEATS_ONLY_AS_PARALLEL.value: gettext_lazy(
        "La zone ne se répète que dans une autre écriture, indiquée en $%(subfield)s."
    ),
    RuleKind.CHANGE_NEEDS_SUBFIELD.value: gettext_lazy("Une répétition qui note un changement demande $%(subfield)s."),
    RuleKind.LOADED_ONLY_IN.value: gettext_lazy(
        "Dans une notice %(values)s, la zone est réservée à la conversion rétrospective."
    ),
    RuleKind.FINAL_PUNCTUATION.value: gettext_lazy("La zone se termine par un signe de ponctuation."),
}


def rule_sentences(table: ZoneTable) -> list[str]:
    return [
        _template(rule)
        % {
            "subfield": rule.subfield,
            "indicator": indicator_name(rule.indicator or 1),
            "position": rule.position,
            "values": _(" ou ").join(map(visible, rule.values)),
            "other": rule.other_tag,
        }
        for rule in table.rules
    ]


def _template(rule: RuleRow) -> str:
    if rule.kind == RuleKind.ZONE_EXPECTED:
        stand_in = " " + _("La zone %(other)s peut en tenir lieu.") if rule.other_tag else ""
        if rule.values:
            return _("La zone est attendue dans chaque notice %(values)s.") + stand_in
        return _("La zone est attendue dans chaque notice.") + stand_in
    if rule.kind == RuleKind.NEEDS_ZONE:
        if rule.indicator:
            return _("Si le %(indicator)s vaut %(values)s, la zone appelle une zone %(other)s.")
        if rule.position:
            return _("Si la position %(position)s vaut %(values)s, la zone appelle une zone %(other)s.")
        return _("La zone appelle une zone %(other)s.")
    return str(_RULES[rule.kind])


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
    if table.link_type:
        words = {"type": table.link_type, "subfield": table.link_subfield}
        yield _("Se lie à une autorité %(type)s par $%(subfield)s.") % words
    if table.transferred_subfields:
        codes = " ".join(f"${code}" for code in table.transferred_subfields)
        yield _("Sous-zones recopiées de l’autorité : %(codes)s.") % {"codes": codes}
    if table.source == Source.INFERRED:
        yield _("Cette définition n’est pas confirmée : un écart ne vaut qu’un avertissement.")
