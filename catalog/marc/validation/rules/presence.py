"""Kinds of rule on which zones a record has."""

import re
from collections.abc import Iterator

from catalog.marc import coded
from catalog.marc.findings import Finding, Mode
from catalog.marc.phrases import Wording
from catalog.marc.phrases import gettext_noop as _
from catalog.marc.record import MarcRecord, Zone
from catalog.marc.tables.rows import RuleKind, RuleRow
from catalog.marc.validation.rules.kind import (
    INDICATOR,
    OTHER_TAG,
    POSITION,
    RECORD_TYPES,
    SUBFIELD,
    VALUES,
    Holds,
    Occurrences,
    Parameter,
    Rule,
    register,
)

DOCUMENT_TYPES = Parameter(
    "document_types", _("Types de document, séparés par des espaces (vide : tous)"), required=False
)
MODE = Parameter(
    "mode", _("Seulement en"), Holds.CHOICE, required=False, choices={Mode.CURRENT: _("catalogage courant")}
)


@register
class SubfieldRequiredWithZone(Rule):
    name = RuleKind.SUBFIELD_REQUIRED_WITH_ZONE
    label = _("Sous-zone obligatoire en présence d’une autre zone")
    sentence = _("$%(subfield)s est obligatoire quand la notice a une zone %(other)s.")
    parameters = (SUBFIELD, OTHER_TAG)
    wordings = {
        "subfieldRequiredWithZone": Wording(
            _("Sous-zone appelée par une autre zone"),
            _("La sous-zone $%(code)s est obligatoire quand la notice a une zone %(detail)s."),
            _("Remplissez-la."),
            _("La sous-zone $%(code)s est attendue quand la notice a une zone %(detail)s."),
        ),
    }

    def findings(self, zones: Occurrences, record: MarcRecord) -> Iterator[Finding]:
        if _has_zone(record, self.row.other_tag):
            for index, zone in zones.items():
                if self.lacks_subfield(zone):
                    yield self.finding("subfieldRequiredWithZone", index, detail=self.row.other_tag)


@register
class ZoneExpected(Rule):
    """It acts as a status does, so `Scope.expects` applies it. A new record starts with the zone."""

    name = RuleKind.ZONE_EXPECTED
    label = _("Zone attendue dans chaque notice")
    parameters = (OTHER_TAG.optional()._replace(label=_("Zone qui peut en tenir lieu")), RECORD_TYPES.optional(), MODE)

    @classmethod
    def sentences(cls, row: RuleRow) -> list[str]:
        remarks = [_("La zone %(other)s peut en tenir lieu.")] if row.other_tag else []
        if MODE.value_in(row):
            remarks.append(_("Une notice importée ou en conversion rétrospective peut s’en passer."))
        if row.values:
            return [_("La zone est attendue dans chaque notice %(values)s."), *remarks]
        return [_("La zone est attendue dans chaque notice."), *remarks]


@register
class NeedsZone(Rule):
    """The zone calls for another: always, or if it has a subfield, or if an indicator or a position has some value."""

    name = RuleKind.NEEDS_ZONE
    label = _("Zone qui en appelle une autre")
    parameters = (
        OTHER_TAG,
        INDICATOR.optional(),
        SUBFIELD.optional(),
        POSITION.optional(),
        VALUES.optional(),
        DOCUMENT_TYPES,
    )
    wordings = {
        "missingCompanionField": Wording(
            _("Zone associée manquante"),
            _("Cette zone appelle une zone %(other_zone)s."),
            _("Ajoutez-la."),
            _("Cette zone va d’ordinaire avec une zone %(other_zone)s."),
        ),
    }

    @classmethod
    def sentences(cls, row: RuleRow) -> list[str]:
        return cls._condition(row) + _types_sentence(row)

    @staticmethod
    def _condition(row: RuleRow) -> list[str]:
        if row.indicator:
            return [_("Si le %(indicator)s vaut %(values)s, la zone appelle une zone %(other)s.")]
        if row.position and row.subfield:
            return [_("Si $%(subfield)s/%(position)s vaut %(values)s, la zone appelle une zone %(other)s.")]
        if row.position:
            return [_("Si la position %(position)s vaut %(values)s, la zone appelle une zone %(other)s.")]
        if row.subfield:
            return [_("Avec $%(subfield)s, la zone appelle une zone %(other)s.")]
        return [_("La zone appelle une zone %(other)s.")]

    @classmethod
    def lacking(cls, row: RuleRow) -> list[Parameter]:
        return super().lacking(row) + ([VALUES] if (row.indicator or row.position) and not row.values else [])

    def findings(self, zones: Occurrences, record: MarcRecord) -> Iterator[Finding]:
        for index, zone in zones.items():
            if self._meets_condition(zone) and _holds_for_type(self):
                if not _has_zone(record, self.row.other_tag):
                    yield self.finding("missingCompanionField", index, subfield=None, detail=self.row.other_tag)
                return

    def _meets_condition(self, zone: Zone) -> bool:
        row = self.row
        if row.indicator:
            return self.indicator_of(zone) in row.values
        texts = zone.values(row.subfield) if row.subfield else [zone.value or ""]
        if not row.position:
            return bool(texts)
        return any(text[coded.span(row.position)] in row.values for text in texts)


@register
class ExcludesZone(Rule):
    name = "excludes_zone"
    label = _("Zone qui en exclut une autre")
    parameters = (OTHER_TAG, DOCUMENT_TYPES)
    wordings = {
        "excludedField": Wording(
            _("Zones incompatibles"),
            _("Cette zone ne s’emploie pas avec une zone %(other_zone)s."),
            _("Retirez l’une des deux."),
        ),
    }

    @classmethod
    def sentences(cls, row: RuleRow) -> list[str]:
        return [_("La zone exclut la zone %(other)s."), *_types_sentence(row)]

    def findings(self, zones: Occurrences, record: MarcRecord) -> Iterator[Finding]:
        filled = record._replace(zones=tuple(zone for zone in record.zones if zone.subfields or zone.value))
        if _holds_for_type(self) and _has_zone(filled, self.row.other_tag):
            yield self.finding("excludedField", min(zones), detail=self.row.other_tag)


@register
class LoadedOnlyIn(Rule):
    """In some record types the zone has status C, so `Scope.refusal` applies it."""

    name = RuleKind.LOADED_ONLY_IN
    label = _("Zone réservée à la conversion rétrospective dans certains types de notice")
    sentence = _("Dans une notice %(values)s, la zone est réservée à la conversion rétrospective.")
    parameters = (RECORD_TYPES,)


def _holds_for_type(rule: Rule) -> bool:
    codes = DOCUMENT_TYPES.value_in(rule.row).replace(",", " ").split()
    return not codes or rule.scope.document_type in codes


def _types_sentence(row: RuleRow) -> list[str]:
    sentence = _("La règle ne vaut que pour les types de document %(document_types)s.")
    return [sentence] if DOCUMENT_TYPES.value_in(row) else []


def _has_zone(record: MarcRecord, tag: str) -> bool:
    if "X" not in tag:
        return record.first(tag) is not None
    pattern = re.compile(re.escape(tag).replace("X", "."))
    return any(pattern.fullmatch(zone.tag) for zone in record.zones)
