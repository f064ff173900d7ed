"""The words for findings on a subfield's presence."""

from catalog.marc.phrases import Wording
from catalog.marc.phrases import gettext_noop as _

WORDINGS = {
    "undefinedSubfield": Wording(
        _("Sous-zone sans définition"),
        _("La sous-zone $%(code)s n’est pas dans la table de cette zone ; elle est gardée telle quelle."),
        _("Vérifiez son code."),
    ),
    "missingSubfield": Wording(
        _("Sous-zone manquante"),
        _("La sous-zone %(subfield)s est obligatoire."),
        _("Remplissez-la."),
        _("La sous-zone %(subfield)s est attendue."),
    ),
    "forbiddenSubfield": Wording(
        _("Sous-zone interdite"),
        _("La sous-zone %(subfield)s est interdite pour ce type de document."),
        _("Supprimez-la ou changez le type de document."),
        _("La sous-zone %(subfield)s n’est pas prévue pour ce type de document."),
    ),
    "loadedOnlySubfield": Wording(
        _("Sous-zone de conversion rétrospective"),
        _("La sous-zone $%(code)s est réservée à la conversion rétrospective."),
        _("Cochez « Conversion rétrospective » ou supprimez-la."),
    ),
    "deprecatedSubfield": Wording(
        _("Sous-zone périmée"),
        _("La sous-zone $%(code)s est périmée."),
        _("Reportez son contenu ailleurs, puis supprimez-la."),
    ),
    "nonrepeatableSubfield": Wording(
        _("Sous-zone répétée à tort"),
        _("La sous-zone %(subfield)s ne se répète pas."),
        _("Regroupez son contenu dans une seule, ou supprimez celle-ci."),
        _("La sous-zone %(subfield)s ne se répète pas d’ordinaire."),
    ),
    "emptySubfield": Wording(
        _("Sous-zone vide"),
        _("La sous-zone $%(code)s est vide."),
        _("Remplissez-la ou supprimez-la."),
        fix=_("Supprimer $%(code)s"),
    ),
}
MISSING_FOR_CHANGE = WORDINGS["missingSubfield"]._replace(
    problem=_("La sous-zone %(subfield)s est obligatoire pour un changement de collectivité responsable."),
    advice=_("Indiquez les dates."),
)
MISSING_LINK = WORDINGS["missingSubfield"]._replace(
    problem=_("Le lien à une autorité ($%(code)s) est obligatoire."),
    advice=_("Cherchez son nom et choisissez-la dans la liste."),
    doubt=_("Un lien à une autorité ($%(code)s) est attendu."),
)
