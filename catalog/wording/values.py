"""The words for findings on a value: its length, its positions, its codes."""

from catalog.marc.phrases import Wording
from catalog.marc.phrases import gettext_noop as _

WORDINGS = {
    "deprecatedCode": Wording(
        _("Valeur périmée"), _("La valeur « %(choice)s » est périmée."), _("Choisissez-en une autre.")
    ),
    "invalidLength": Wording(
        _("Longueur incorrecte"),
        _("Il faut exactement %(wanted_length)s ; il y en a %(length)s."),
        _("Corrigez la valeur."),
        _("Cette valeur compte d’ordinaire %(wanted_length)s ; il y en a %(length)s."),
        fix=_("Compléter"),
    ),
    "invalidCheckDigit": Wording(
        _("Clé de contrôle fausse"),
        _("« %(text)s » n’est pas un %(detail)s valide."),
        _("Vérifiez chaque chiffre sur le document."),
    ),
    "undefinedCode": Wording(
        _("Code hors liste"), _("« %(value)s » n’est pas dans la liste « %(list)s »."), _("Vérifiez ce code.")
    ),
    "invalidPosition": Wording(
        _("Position : valeur non prévue"),
        _("« %(value)s » n’est pas une valeur prévue en position %(position)s."),
        _("Choisissez-en une dans la liste."),
    ),
    "missingPosition": Wording(
        _("Position vide"),
        _("La position %(position)s est obligatoire pour ce type de document."),
        _("Choisissez une valeur."),
        _("Une valeur est attendue en position %(position)s pour ce type de document."),
    ),
    "forbiddenPosition": Wording(
        _("Position : valeur interdite"),
        _("En position %(position)s, %(content)s est interdit pour ce type de document."),
        _("Choisissez une autre valeur."),
        _("En position %(position)s, %(content)s n’est pas prévu pour ce type de document."),
        fix=_("Mettre « %(filler)s »"),
    ),
    "loadedOnlyPosition": Wording(
        _("Position : valeur de conversion rétrospective"),
        _("En position %(position)s, %(content)s est réservé à la conversion rétrospective."),
        _("Choisissez une autre valeur."),
        fix=_("Mettre « %(filler)s »"),
    ),
    "reservedPosition": Wording(
        _("Position réservée aux vedettes"),
        _("La position %(position)s ne sert que dans les zones transférées d’une autorité."),
        _("Mettez-y « %(filler)s »."),
        fix=_("Mettre « %(filler)s »"),
    ),
    "controlCharacter": Wording(
        _("Caractère de contrôle"),
        _("Le texte contient un caractère invisible (%(text)s) qui abîmerait les fichiers d’échange."),
        _("Retirez-le."),
        fix=_("Retirer"),
    ),
}
BLANK_FOR_CODE = WORDINGS["undefinedCode"]._replace(
    problem=_("En position %(position)s, un blanc n’est pas un code de la liste « %(list)s »."),
    advice=_("Choisissez un code, ou mettez « %(filler)s »."),
)
UNSET_CODES = ("undefinedCode", "reservedPosition", "forbiddenPosition", "loadedOnlyPosition")
FILL_BLANKS = _("Remplacer les blancs par « %(filler)s »")
