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
        fix=_("Actualiser la vedette"),
    ),
    "copyDiffers": Wording(
        _("Titre différent de la notice liée"),
        _("Le titre ou l’ISSN recopié diffère de celui de la notice liée, « %(detail)s »."),
        _("Actualisez-le."),
        fix=_("Actualiser le lien"),
    ),
    "formerNumber": Wording(
        _("Lien vers un ancien numéro"),
        _("La notice %(text)s, fusionnée ou dérivée, a ici le numéro %(detail)s."),
        _("Actualisez le lien."),
        fix=_("Actualiser le lien"),
    ),
    "wrongTargetType": Wording(
        _("Lien vers une notice d’un autre type"),
        _("La notice %(text)s n’est pas d’un type attendu ici (%(detail)s)."),
        _("Vérifiez la zone, ou liez une autre notice."),
    ),
    "linkNotNumber": Wording(
        _("Lien sans numéro"),
        _("« %(value)s » n’est pas un numéro de notice."),
        _("Cherchez la notice à lier, puis choisissez-la dans la liste."),
    ),
    "missingReciprocal": Wording(
        _("Lien inverse absent"),
        _("La notice liée %(text)s n’a pas le lien inverse, en %(detail)s."),
        _("Ajoutez-le."),
    ),
    "reciprocalDiffers": Wording(
        _("Lien inverse contradictoire"),
        _("Le lien inverse, dans la notice liée %(text)s, dit autre chose : « %(detail)s »."),
        _("Corrigez l’un des deux."),
    ),
    "selfLink": Wording(
        _("Notice liée à elle-même"), _("Ce lien désigne la notice elle-même."), _("Liez-en une autre.")
    ),
    "circularLink": Wording(
        _("Liens en cercle"),
        _("La notice liée %(text)s a le même lien vers celle-ci : les deux liens forment un cercle."),
        _("Corrigez l’un des deux."),
    ),
    "headingIncomplete": Wording(
        _("Vedette transférée en partie"),
        _("Cette zone n’a pas de place pour « %(detail)s », qui reste dans l’autorité."),
        _("Vérifiez que le lien convient."),
    ),
}
