"""Findings in words: what is wrong, then what to do."""

from typing import TYPE_CHECKING

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from catalog.marc.definitions import Definitions
from catalog.marc.findings import Finding
from catalog.marc.record import GUIDE_TAG
from catalog.marc.tables import ChoiceRow, CodedRow, ZoneTable

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

# Code -> (short name, message).
_WORDING: dict[str, tuple["StrOrPromise", "StrOrPromise"]] = {
    "unknownDocumentType": (
        _("Type de document inconnu"),
        _("Le Guide ne désigne aucun type de document connu. Choisissez-en un."),
    ),
    "unknownRecordType": (
        _("Type de notice inconnu"),
        _("Le Guide ne désigne aucun type de notice connu. Choisissez-en un."),
    ),
    "undefinedField": (
        _("Zone sans définition"),
        _("Cette zone n’est pas dans les tables du format. Elle est gardée telle quelle ; vérifiez son étiquette."),
    ),
    "missingField": (_("Zone manquante"), _("La zone %(zone)s manque. Ajoutez-la.")),
    "forbiddenField": (
        _("Zone interdite"),
        _("Cette zone est interdite pour ce type de document. Supprimez-la ou changez le type de document."),
    ),
    "loadedOnlyField": (
        _("Zone de conversion rétrospective"),
        _(
            "Cette zone est réservée à la conversion rétrospective. "
            "Cochez « Conversion rétrospective » ou supprimez-la."
        ),
    ),
    "wrongRecordType": (
        _("Zone d’un autre type de notice"),
        _("Cette zone ne s’emploie que dans les notices %(record_types)s. Supprimez-la ou changez le type de notice."),
    ),
    "deprecatedField": (
        _("Zone périmée"),
        _("Cette zone est périmée. Reportez son contenu ailleurs, puis supprimez-la."),
    ),
    "nonrepeatableField": (
        _("Zone répétée à tort"),
        _("Cette zone ne se répète pas. Regroupez son contenu dans une seule, ou supprimez celle-ci."),
    ),
    "emptyField": (_("Zone vide"), _("Cette zone est vide. Remplissez-la ou supprimez-la.")),
    "missingCompanionField": (
        _("Zone associée manquante"),
        _("Cette zone appelle une zone %(other_zone)s. Ajoutez-la."),
    ),
    "invalidIndicator": (
        _("Indicateur non prévu"),
        _("« %(value)s » n’est pas une valeur prévue pour cet indicateur. Choisissez-en une dans la liste."),
    ),
    "forbiddenIndicator": (
        _("Indicateur interdit"),
        _("La valeur « %(choice)s » est interdite pour ce type de document. Choisissez-en une autre."),
    ),
    "loadedOnlyIndicator": (
        _("Indicateur de conversion rétrospective"),
        _("La valeur « %(choice)s » est réservée à la conversion rétrospective. Choisissez-en une autre."),
    ),
    "deprecatedCode": (_("Valeur périmée"), _("La valeur « %(choice)s » est périmée. Choisissez-en une autre.")),
    "undefinedSubfield": (
        _("Sous-zone sans définition"),
        _("$%(code)s n’est pas dans la table de cette zone. Elle est gardée telle quelle ; vérifiez son code."),
    ),
    "missingSubfield": (_("Sous-zone manquante"), _("%(subfield)s est obligatoire. Remplissez cette sous-zone.")),
    "forbiddenSubfield": (
        _("Sous-zone interdite"),
        _("%(subfield)s est interdite pour ce type de document. Supprimez-la ou changez le type de document."),
    ),
    "loadedOnlySubfield": (
        _("Sous-zone de conversion rétrospective"),
        _("$%(code)s est réservée à la conversion rétrospective. Cochez « Conversion rétrospective » ou supprimez-la."),
    ),
    "deprecatedSubfield": (
        _("Sous-zone périmée"),
        _("$%(code)s est périmée. Reportez son contenu ailleurs, puis supprimez-la."),
    ),
    "nonrepeatableSubfield": (
        _("Sous-zone répétée à tort"),
        _("%(subfield)s ne se répète pas. Regroupez son contenu dans une seule, ou supprimez celle-ci."),
    ),
    "emptySubfield": (_("Sous-zone vide"), _("$%(code)s est vide. Remplissez-la ou supprimez-la.")),
    "subfieldNeedsIndicator": (
        _("Sous-zone contraire à l’indicateur"),
        _(
            "$%(code)s n’est permise que si le %(needed_indicator)s vaut %(needed_values)s. "
            "Changez-le ou supprimez $%(code)s."
        ),
    ),
    "subfieldRequiredWithZone": (
        _("Sous-zone appelée par une autre zone"),
        _("$%(code)s est obligatoire quand la notice a une zone %(detail)s. Remplissez cette sous-zone."),
    ),
    "invalidLength": (
        _("Longueur incorrecte"),
        _("Il faut exactement %(detail)s caractères ; il y en a %(length)s. Corrigez la valeur."),
    ),
    "invalidCheckDigit": (
        _("Clé de contrôle fausse"),
        _("« %(text)s » n’est pas un %(detail)s valide. Vérifiez chaque chiffre sur le document."),
    ),
    "undefinedCode": (_("Code hors liste"), _("« %(value)s » n’est pas dans la liste « %(list)s ». Vérifiez ce code.")),
    "invalidPosition": (
        _("Position : valeur non prévue"),
        _("« %(value)s » n’est pas une valeur prévue en position %(position)s. Choisissez-en une dans la liste."),
    ),
    "missingPosition": (
        _("Position obligatoire vide"),
        _("La position %(position)s est obligatoire pour ce type de document. Choisissez une valeur."),
    ),
    "forbiddenPosition": (
        _("Position : valeur interdite"),
        _(
            "En position %(position)s, « %(choice)s » est interdit pour ce type de document. "
            "Choisissez une autre valeur."
        ),
    ),
    "loadedOnlyPosition": (
        _("Position : valeur de conversion rétrospective"),
        _(
            "En position %(position)s, « %(choice)s » est réservé à la conversion rétrospective. "
            "Choisissez une autre valeur."
        ),
    ),
    "reservedPosition": (
        _("Position réservée aux vedettes"),
        _("La position %(position)s ne sert que dans les zones transférées d’une autorité. Videz-la."),
    ),
    "controlCharacter": (
        _("Caractère de contrôle"),
        _("Le texte contient un caractère invisible (%(text)s) qui abîmerait les fichiers d’échange. Retirez-le."),
    ),
    "missingFinalPunctuation": (_("Ponctuation finale"), _("Cette zone se termine par un point. Ajoutez-le.")),
    "uncodedParallelForm": (
        _("Forme non latine sans code"),
        _("Cette zone est répétée et en caractères non latins : $%(code)s est obligatoire. Indiquez-y l’écriture."),
    ),
    "undeclaredTransliteration": (
        _("Translittération non déclarée"),
        _("Si cette zone translittère la forme non latine, ajoutez $%(code)s et indiquez-y le système employé."),
    ),
    "uncodedRepetition": (
        _("Répétition sans code d’écriture"),
        _(
            "Cette zone ne se répète que dans une autre écriture. "
            "Indiquez l’écriture en $%(code)s, ou supprimez le doublon."
        ),
    ),
    "sameScriptRepeated": (
        _("Répétition dans la même écriture"),
        _(
            "Cette zone ne se répète que dans une autre écriture. "
            "Corrigez l’écriture ou la translittération en $%(code)s."
        ),
    ),
    "undatedRepetition": (
        _("Répétition sans dates"),
        _("Si cette répétition note un changement de collectivité responsable, datez-la en $%(code)s."),
    ),
    "unknownAuthority": (
        _("Autorité absente du catalogue"),
        _("L’autorité %(text)s n’est pas dans ce catalogue. Importez-la, ou liez-en une autre."),
    ),
    "wrongAuthorityType": (
        _("Autorité d’un autre type"),
        _("L’autorité %(text)s n’est pas de type %(detail)s. Liez-en une autre."),
    ),
    "unlinkableAuthority": (
        _("Lien vers un renvoi général"),
        _(
            "L’autorité %(text)s est un renvoi général, qui ne se lie pas. "
            "Liez la forme retenue vers laquelle il renvoie."
        ),
    ),
    "headingDiffers": (
        _("Vedette différente de l’autorité"),
        _("La vedette diffère de celle de l’autorité, « %(detail)s ». Actualisez-la."),
    ),
    "headingIncomplete": (
        _("Vedette transférée en partie"),
        _("Cette zone n’a pas de place pour « %(detail)s », qui reste dans l’autorité. Vérifiez que le lien convient."),
    ),
}
_MISSING_FOR_CHANGE = _(
    "%(subfield)s est obligatoire pour un changement de collectivité responsable. Indiquez les dates."
)
_MISSING_LINK = _(
    "Le lien à une autorité ($%(code)s) est obligatoire. Cherchez son nom et choisissez-la dans la liste."
)

CODES = tuple(_WORDING)


def code_label(code: str) -> str:
    return str(_WORDING[code][0]) if code in _WORDING else code


def tag_name(tag: str | None) -> str:
    return gettext("Guide") if tag == GUIDE_TAG else tag or ""


def indicator_name(number: int) -> str:
    return gettext("1er indicateur") if number == 1 else gettext("2e indicateur")


def visible(value: str) -> str:
    """Blanks as the manuals write them."""
    return value.replace(" ", "#")


def locate(finding: Finding) -> str:
    """`753 $w/05`, `753 ind. 2`, `008/31-33`."""
    place = tag_name(finding.tag)
    if finding.indicator:
        place += f" ind. {finding.indicator}"
    if finding.subfield:
        place += f" ${finding.subfield}"
    return f"{place}/{finding.position}" if finding.position else place


def describe(finding: Finding, definitions: Definitions) -> str:
    table = definitions.zones.get(finding.tag or "")
    return str(_message(finding, table)) % _Particulars(finding, table, definitions)


def _message(finding: Finding, table: ZoneTable | None) -> "StrOrPromise":
    if finding.code == "missingSubfield" and finding.detail:
        return _MISSING_FOR_CHANGE
    if finding.code == "missingSubfield" and table and table.link_type and finding.subfield == table.link_subfield:
        return _MISSING_LINK
    return _WORDING[finding.code][1]


class _Particulars:
    """The placeholders of the messages, each worked out only when a message names it."""

    def __init__(self, finding: Finding, table: ZoneTable | None, definitions: Definitions) -> None:
        self._finding, self._table, self._definitions = finding, table, definitions

    def __getitem__(self, name: str) -> object:
        return getattr(self, name)()

    def code(self) -> str | None:
        return self._finding.subfield

    def detail(self) -> str:
        return self._finding.detail

    def text(self) -> str:
        return self._finding.value

    def value(self) -> str:
        return visible(self._finding.value)

    def length(self) -> int:
        return len(self._finding.value)

    def position(self) -> str | None:
        return self._finding.position

    def zone(self) -> str:
        return self._zone_name(self._finding.tag or "")

    def other_zone(self) -> str:
        return self._zone_name(self._finding.detail)

    def record_types(self) -> str:
        return ", ".join(self._table.record_types) if self._table else ""

    def subfield(self) -> str:
        row = self._holder()
        return f"${self.code()} ({row.label})" if row and row.label else f"${self.code()}"

    def needed_indicator(self) -> str:
        return indicator_name(int(self._finding.detail[0]))

    def needed_values(self) -> str:
        return gettext(" ou ").join(visible(self._finding.detail[1:]))

    def list(self) -> str:
        code_list = self._definitions.code_lists.get(self._finding.detail)
        return code_list.label if code_list else self._finding.detail

    def choice(self) -> str:
        listed = next(filter(None, (row.by_value.get(self._finding.value) for row in self._choice_rows())), None)
        return f"{self.value()} {listed.label}" if listed and listed.label else self.value()

    def _zone_name(self, tag: str) -> str:
        table = self._definitions.zones.get(tag)
        return f"{tag} ({table.label})" if table else tag

    def _holder(self) -> CodedRow | None:
        code = self._finding.subfield
        return self._table.by_code.get(code) if self._table and code else self._table

    def _choice_rows(self) -> tuple[ChoiceRow, ...]:
        if self._table and self._finding.indicator:
            return tuple(row for row in self._table.indicators if row.number == self._finding.indicator)
        layout = self._definitions.layout(self._holder())
        return tuple(row for row in layout.positions if row.name == self._finding.position) if layout else ()
