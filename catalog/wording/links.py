"""The words for findings on a link."""

from catalog.marc.phrases import Wording
from catalog.marc.phrases import gettext_noop as _

WORDINGS = {
    "unknownAuthority": Wording(
        _("Autorité absente du catalogue"),
        _("L’autorité %(text)s n’est pas dans ce catalogue."),
        _("Importez-la, ou liez-en une autre."),
    ),
    "wrongAuthorityType": Wording(
        _("Autorité d’un autre type"), _("L’autorité %(text)s n’est pas de type %(detail)s."), _("Liez-en une autre.")
    ),
    "unlinkableAuthority": Wording(
        _("Lien vers un renvoi général"),
        _("L’autorité %(text)s est un renvoi général, qui ne se lie pas."),
        _("Liez la forme retenue vers laquelle il renvoie."),
    ),
    "headingDiffers": Wording(
        _("Vedette différente de l’autorité"),
        _("La vedette diffère de celle de l’autorité, « %(detail)s »."),
        _("Actualisez-la."),
    ),
    "headingIncomplete": Wording(
        _("Vedette transférée en partie"),
        _("Cette zone n’a pas de place pour « %(detail)s », qui reste dans l’autorité."),
        _("Vérifiez que le lien convient."),
    ),
}
