"""Findings in words: what is wrong, then what to do."""

from typing import TYPE_CHECKING, NamedTuple

from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from catalog.marc.findings import ERROR, Finding
from catalog.marc.record import GUIDE_TAG
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.rows import ChoiceRow, CodedRow, ZoneTable
from catalog.marc.validation.values import CONTROL_CHARACTERS

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


class _Wording(NamedTuple):
    label: "StrOrPromise"
    problem: "StrOrPromise"
    advice: "StrOrPromise"
    doubt: "StrOrPromise" = ""  # replaces `problem` in a warning or a note, which must not claim an obligation
    fix: "StrOrPromise" = ""  # the button that applies the finding's correction


_WORDING = {
    "unknownDocumentType": _Wording(
        _("Type de document inconnu"), _("Le Guide ne désigne aucun type de document connu."), _("Choisissez-en un.")
    ),
    "unknownRecordType": _Wording(
        _("Type de notice inconnu"), _("Le Guide ne désigne aucun type de notice connu."), _("Choisissez-en un.")
    ),
    "undefinedField": _Wording(
        _("Zone sans définition"),
        _("Cette zone n’est pas dans les tables du format ; elle est gardée telle quelle."),
        _("Vérifiez son étiquette."),
    ),
    "missingField": _Wording(
        _("Zone manquante"),
        _("La zone %(zone)s est obligatoire."),
        _("Ajoutez-la."),
        _("La zone %(zone)s, d’ordinaire présente, manque."),
    ),
    "forbiddenField": _Wording(
        _("Zone interdite"),
        _("Cette zone est interdite pour ce type de document."),
        _("Supprimez-la ou changez le type de document."),
        _("Cette zone n’est pas prévue pour ce type de document."),
    ),
    "loadedOnlyField": _Wording(
        _("Zone de conversion rétrospective"),
        _("Cette zone est réservée à la conversion rétrospective."),
        _("Cochez « Conversion rétrospective » ou supprimez-la."),
    ),
    "wrongRecordType": _Wording(
        _("Zone d’un autre type de notice"),
        _("Cette zone ne s’emploie que dans les notices %(record_types)s."),
        _("Supprimez-la ou changez le type de notice."),
        _("Cette zone s’emploie d’ordinaire dans les notices %(record_types)s."),
    ),
    "deprecatedField": _Wording(
        _("Zone périmée"), _("Cette zone est périmée."), _("Reportez son contenu ailleurs, puis supprimez-la.")
    ),
    "nonrepeatableField": _Wording(
        _("Zone répétée à tort"),
        _("Cette zone ne se répète pas."),
        _("Regroupez son contenu dans une seule, ou supprimez celle-ci."),
        _("Cette zone ne se répète pas d’ordinaire."),
    ),
    "emptyField": _Wording(_("Zone vide"), _("Cette zone est vide."), _("Remplissez-la ou supprimez-la.")),
    "missingCompanionField": _Wording(
        _("Zone associée manquante"),
        _("Cette zone appelle une zone %(other_zone)s."),
        _("Ajoutez-la."),
        _("Cette zone va d’ordinaire avec une zone %(other_zone)s."),
    ),
    "invalidIndicator": _Wording(
        _("Indicateur non prévu"),
        _("« %(value)s » n’est pas une valeur prévue pour cet indicateur."),
        _("Choisissez-en une dans la liste."),
    ),
    "forbiddenIndicator": _Wording(
        _("Indicateur interdit"),
        _("La valeur « %(choice)s » est interdite pour ce type de document."),
        _("Choisissez-en une autre."),
        _("La valeur « %(choice)s » n’est pas prévue pour ce type de document."),
    ),
    "loadedOnlyIndicator": _Wording(
        _("Indicateur de conversion rétrospective"),
        _("La valeur « %(choice)s » est réservée à la conversion rétrospective."),
        _("Choisissez-en une autre."),
    ),
    "deprecatedCode": _Wording(
        _("Valeur périmée"), _("La valeur « %(choice)s » est périmée."), _("Choisissez-en une autre.")
    ),
    "undefinedSubfield": _Wording(
        _("Sous-zone sans définition"),
        _("La sous-zone $%(code)s n’est pas dans la table de cette zone ; elle est gardée telle quelle."),
        _("Vérifiez son code."),
    ),
    "missingSubfield": _Wording(
        _("Sous-zone manquante"),
        _("La sous-zone %(subfield)s est obligatoire."),
        _("Remplissez-la."),
        _("La sous-zone %(subfield)s est attendue."),
    ),
    "forbiddenSubfield": _Wording(
        _("Sous-zone interdite"),
        _("La sous-zone %(subfield)s est interdite pour ce type de document."),
        _("Supprimez-la ou changez le type de document."),
        _("La sous-zone %(subfield)s n’est pas prévue pour ce type de document."),
    ),
    "loadedOnlySubfield": _Wording(
        _("Sous-zone de conversion rétrospective"),
        _("La sous-zone $%(code)s est réservée à la conversion rétrospective."),
        _("Cochez « Conversion rétrospective » ou supprimez-la."),
    ),
    "deprecatedSubfield": _Wording(
        _("Sous-zone périmée"),
        _("La sous-zone $%(code)s est périmée."),
        _("Reportez son contenu ailleurs, puis supprimez-la."),
    ),
    "nonrepeatableSubfield": _Wording(
        _("Sous-zone répétée à tort"),
        _("La sous-zone %(subfield)s ne se répète pas."),
        _("Regroupez son contenu dans une seule, ou supprimez celle-ci."),
        _("La sous-zone %(subfield)s ne se répète pas d’ordinaire."),
    ),
    "emptySubfield": _Wording(
        _("Sous-zone vide"), _("La sous-zone $%(code)s est vide."), _("Remplissez-la ou supprimez-la.")
    ),
    "subfieldNeedsIndicator": _Wording(
        _("Sous-zone contraire à l’indicateur"),
        _("La sous-zone $%(code)s n’est permise que si le %(needed_indicator)s vaut %(needed_values)s."),
        _("Changez l’indicateur ou supprimez-la."),
        _("La sous-zone $%(code)s n’est prévue que si le %(needed_indicator)s vaut %(needed_values)s."),
    ),
    "subfieldRequiredWithZone": _Wording(
        _("Sous-zone appelée par une autre zone"),
        _("La sous-zone $%(code)s est obligatoire quand la notice a une zone %(detail)s."),
        _("Remplissez-la."),
        _("La sous-zone $%(code)s est attendue quand la notice a une zone %(detail)s."),
    ),
    "invalidLength": _Wording(
        _("Longueur incorrecte"),
        _("Il faut exactement %(wanted_length)s ; il y en a %(length)s."),
        _("Corrigez la valeur."),
        _("Cette valeur compte d’ordinaire %(wanted_length)s ; il y en a %(length)s."),
    ),
    "invalidCheckDigit": _Wording(
        _("Clé de contrôle fausse"),
        _("« %(text)s » n’est pas un %(detail)s valide."),
        _("Vérifiez chaque chiffre sur le document."),
    ),
    "undefinedCode": _Wording(
        _("Code hors liste"), _("« %(value)s » n’est pas dans la liste « %(list)s »."), _("Vérifiez ce code.")
    ),
    "invalidPosition": _Wording(
        _("Position : valeur non prévue"),
        _("« %(value)s » n’est pas une valeur prévue en position %(position)s."),
        _("Choisissez-en une dans la liste."),
    ),
    "missingPosition": _Wording(
        _("Position vide"),
        _("La position %(position)s est obligatoire pour ce type de document."),
        _("Choisissez une valeur."),
        _("Une valeur est attendue en position %(position)s pour ce type de document."),
    ),
    "forbiddenPosition": _Wording(
        _("Position : valeur interdite"),
        _("En position %(position)s, %(content)s est interdit pour ce type de document."),
        _("Choisissez une autre valeur."),
        _("En position %(position)s, %(content)s n’est pas prévu pour ce type de document."),
    ),
    "loadedOnlyPosition": _Wording(
        _("Position : valeur de conversion rétrospective"),
        _("En position %(position)s, %(content)s est réservé à la conversion rétrospective."),
        _("Choisissez une autre valeur."),
    ),
    "reservedPosition": _Wording(
        _("Position réservée aux vedettes"),
        _("La position %(position)s ne sert que dans les zones transférées d’une autorité."),
        _("Mettez-y « %(filler)s »."),
    ),
    "controlCharacter": _Wording(
        _("Caractère de contrôle"),
        _("Le texte contient un caractère invisible (%(text)s) qui abîmerait les fichiers d’échange."),
        _("Retirez-le."),
    ),
    "missingFinalPunctuation": _Wording(
        _("Ponctuation finale"), _("Aucun signe de ponctuation ne termine cette zone."), _("Ajoutez un point.")
    ),
    "uncodedParallelForm": _Wording(
        _("Forme non latine sans code"),
        _("Cette zone est répétée et en caractères non latins : la sous-zone $%(code)s est obligatoire."),
        _("Indiquez-y l’écriture."),
        _("Cette zone est répétée et en caractères non latins : la sous-zone $%(code)s est attendue."),
    ),
    "undeclaredTransliteration": _Wording(
        _("Translittération non déclarée"),
        _("Aucune zone ne se déclare comme la translittération de la forme non latine."),
        _("Si c’est celle-ci, ajoutez $%(code)s et indiquez-y le système employé."),
    ),
    "uncodedRepetition": _Wording(
        _("Répétition sans code d’écriture"),
        _("Cette zone ne se répète que dans une autre écriture."),
        _("Indiquez l’écriture en $%(code)s, ou supprimez le doublon."),
        _("Cette zone ne se répète d’ordinaire que dans une autre écriture."),
    ),
    "sameScriptRepeated": _Wording(
        _("Répétition dans la même écriture"),
        _("Cette zone ne se répète que dans une autre écriture."),
        _("Corrigez l’écriture ou la translittération en $%(code)s, ou supprimez le doublon."),
        _("Cette zone ne se répète d’ordinaire que dans une autre écriture."),
    ),
    "undatedRepetition": _Wording(
        _("Répétition sans dates"),
        _("Cette zone est répétée sans dates."),
        _("Si elle note un changement de collectivité responsable, datez-la en $%(code)s."),
    ),
    "unknownAuthority": _Wording(
        _("Autorité absente du catalogue"),
        _("L’autorité %(text)s n’est pas dans ce catalogue."),
        _("Importez-la, ou liez-en une autre."),
    ),
    "wrongAuthorityType": _Wording(
        _("Autorité d’un autre type"), _("L’autorité %(text)s n’est pas de type %(detail)s."), _("Liez-en une autre.")
    ),
    "unlinkableAuthority": _Wording(
        _("Lien vers un renvoi général"),
        _("L’autorité %(text)s est un renvoi général, qui ne se lie pas."),
        _("Liez la forme retenue vers laquelle il renvoie."),
    ),
    "headingDiffers": _Wording(
        _("Vedette différente de l’autorité"),
        _("La vedette diffère de celle de l’autorité, « %(detail)s »."),
        _("Actualisez-la."),
    ),
    "headingIncomplete": _Wording(
        _("Vedette transférée en partie"),
        _("Cette zone n’a pas de place pour « %(detail)s », qui reste dans l’autorité."),
        _("Vérifiez que le lien convient."),
    ),
}
_MISSING_FOR_CHANGE = _WORDING["missingSubfield"]._replace(
    problem=_("La sous-zone %(subfield)s est obligatoire pour un changement de collectivité responsable."),
    advice=_("Indiquez les dates."),
)
_MISSING_LINK = _WORDING["missingSubfield"]._replace(
    problem=_("Le lien à une autorité ($%(code)s) est obligatoire."),
    advice=_("Cherchez son nom et choisissez-la dans la liste."),
    doubt=_("Un lien à une autorité ($%(code)s) est attendu."),
)
_BLANK_FOR_CODE = _WORDING["undefinedCode"]._replace(
    problem=_("En position %(position)s, un blanc n’est pas un code de la liste « %(list)s »."),
    advice=_("Choisissez un code, ou mettez « %(filler)s »."),
)
_CORRECT_IN_AUTHORITY = _("Cette donnée vient de l’autorité liée : corrigez-la dans celle-ci.")

CODES = tuple(_WORDING)


def code_label(code: str) -> str:
    return str(_WORDING[code].label) if code in _WORDING else code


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
    wording = _wording(finding, table)
    problem = wording.problem if finding.severity == ERROR else wording.doubt or wording.problem
    advice = _CORRECT_IN_AUTHORITY if finding.transferred else wording.advice
    # A message quotes the record, and must itself be fit to print and to store.
    return CONTROL_CHARACTERS.sub("\ufffd", f"{problem} {advice}" % _Particulars(finding, table, definitions))


def fix_label(finding: Finding, definitions: Definitions) -> str:
    table = definitions.zones.get(finding.tag or "")
    label = str(_wording(finding, table).fix) or gettext("Corriger")
    return CONTROL_CHARACTERS.sub("\ufffd", label % _Particulars(finding, table, definitions))


def _wording(finding: Finding, table: ZoneTable | None) -> _Wording:
    if finding.code == "missingSubfield" and finding.detail:
        return _MISSING_FOR_CHANGE
    if finding.code == "missingSubfield" and table and table.link_type and finding.subfield == table.link_subfield:
        return _MISSING_LINK
    if finding.code == "undefinedCode" and finding.position and finding.value.isspace():
        return _BLANK_FOR_CODE
    return _WORDING[finding.code]


def _labelled(code: str, label: str) -> str:
    """A label's own closing remark in brackets is left out, so that brackets do not nest."""
    return f"{code} ({label.partition(' (')[0]})" if label else code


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

    def wanted_length(self) -> str:
        count = int(self._finding.detail)
        return ngettext("%(count)s caractère", "%(count)s caractères", count) % {"count": count}

    def filler(self) -> str:
        layout = self._definitions.layout(self._holder())
        return visible(layout.filler if layout else " ")

    def content(self) -> str:
        if self._finding.value.isspace():
            return gettext("le blanc")
        return gettext("le code « %(choice)s »") % {"choice": self.choice()}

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
        return _labelled(f"${self.code()}", row.label if row else "")

    def needed_indicator(self) -> str:
        return indicator_name(int(self._finding.detail[0]))

    def needed_values(self) -> str:
        return gettext(" ou ").join(visible(self._finding.detail[1:]))

    def list(self) -> str:
        code_list = self._definitions.code_lists.get(self._finding.detail)
        return code_list.label if code_list else self._finding.detail

    def choice(self) -> str:
        listed = next(filter(None, (row.by_value.get(self._finding.value) for row in self._choice_rows())), None)
        return f"{self.value()} – {listed.label}" if listed and listed.label else self.value()

    def _zone_name(self, tag: str) -> str:
        table = self._definitions.zones.get(tag)
        return _labelled(tag, table.label if table else "")

    def _holder(self) -> CodedRow | None:
        code = self._finding.subfield
        return self._table.by_code.get(code) if self._table and code else self._table

    def _choice_rows(self) -> tuple[ChoiceRow, ...]:
        if self._table and self._finding.indicator:
            return tuple(row for row in self._table.indicators if row.number == self._finding.indicator)
        layout = self._definitions.layout(self._holder())
        return tuple(row for row in layout.positions if row.name == self._finding.position) if layout else ()
