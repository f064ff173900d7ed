"""The words for findings on a record's types, its zones and their indicators."""

from catalog.marc.phrases import Wording
from catalog.marc.phrases import gettext_noop as _

WORDINGS = {
    "unknownDocumentType": Wording(
        _("Type de document inconnu"), _("Le Guide ne désigne aucun type de document connu."), _("Choisissez-en un.")
    ),
    "unknownRecordType": Wording(
        _("Type de notice inconnu"), _("Le Guide ne désigne aucun type de notice connu."), _("Choisissez-en un.")
    ),
    "undefinedField": Wording(
        _("Zone sans définition"),
        _("Cette zone n’est pas dans les tables du format ; elle est gardée telle quelle."),
        _("Vérifiez son étiquette."),
    ),
    "missingField": Wording(
        _("Zone manquante"),
        _("La zone %(zone)s est obligatoire."),
        _("Ajoutez-la."),
        _("La zone %(zone)s, d’ordinaire présente, manque."),
    ),
    "forbiddenField": Wording(
        _("Zone interdite"),
        _("Cette zone est interdite pour ce type de document."),
        _("Supprimez-la ou changez le type de document."),
        _("Cette zone n’est pas prévue pour ce type de document."),
    ),
    "loadedOnlyField": Wording(
        _("Zone de conversion rétrospective"),
        _("Cette zone est réservée à la conversion rétrospective."),
        _("Cochez « Conversion rétrospective » ou supprimez-la."),
    ),
    "wrongRecordType": Wording(
        _("Zone d’un autre type de notice"),
        _("Cette zone ne s’emploie que dans les notices %(record_types)s."),
        _("Supprimez-la ou changez le type de notice."),
        _("Cette zone s’emploie d’ordinaire dans les notices %(record_types)s."),
    ),
    "deprecatedField": Wording(
        _("Zone périmée"), _("Cette zone est périmée."), _("Reportez son contenu ailleurs, puis supprimez-la.")
    ),
    "nonrepeatableField": Wording(
        _("Zone répétée à tort"),
        _("Cette zone ne se répète pas."),
        _("Regroupez son contenu dans une seule, ou supprimez celle-ci."),
        _("Cette zone ne se répète pas d’ordinaire."),
    ),
    "emptyField": Wording(_("Zone vide"), _("Cette zone est vide."), _("Remplissez-la ou supprimez-la.")),
    "fieldTooLong": Wording(
        _("Zone trop longue pour l’ISO 2709"),
        _("Cette zone fait %(text)s octets en UTF-8. Au-delà de 9 999, la notice ne peut pas s’exporter en ISO 2709."),
        _("Répartissez son texte sur plusieurs zones, ou exportez en XML."),
    ),
    "recordTooLong": Wording(
        _("Notice trop longue pour l’ISO 2709"),
        _("La notice fait %(text)s octets en UTF-8. Au-delà de 99 999, elle ne peut pas s’exporter en ISO 2709."),
        _("Raccourcissez-la, ou exportez en XML."),
    ),
    "invalidIndicator": Wording(
        _("Indicateur non prévu"),
        _("« %(value)s » n’est pas une valeur prévue pour cet indicateur."),
        _("Choisissez-en une dans la liste."),
        fix=_("Mettre %(new_indicator)s"),
    ),
    "forbiddenIndicator": Wording(
        _("Indicateur interdit"),
        _("La valeur « %(choice)s » est interdite pour ce type de document."),
        _("Choisissez-en une autre."),
        _("La valeur « %(choice)s » n’est pas prévue pour ce type de document."),
        fix=_("Mettre %(new_indicator)s"),
    ),
    "loadedOnlyIndicator": Wording(
        _("Indicateur de conversion rétrospective"),
        _("La valeur « %(choice)s » est réservée à la conversion rétrospective."),
        _("Choisissez-en une autre."),
        fix=_("Mettre %(new_indicator)s"),
    ),
}
