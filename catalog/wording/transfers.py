"""The words for faults that a record brings from another system."""

from catalog.marc.phrases import Wording
from catalog.marc.phrases import gettext_noop as _

WORDINGS = {
    "wrongLayout": Wording(
        _("Structure mal décrite par le Guide"),
        _("Le Guide décrit mal la structure de la notice (position %(detail)s) ; l’export ISO 2709 écrit la vraie."),
        _("Rétablissez les valeurs fixes."),
        fix=_("Rétablir"),
    ),
    "signForBlank": Wording(
        _("Signe mis pour un blanc"),
        _("Le signe « %(text)s » tient lieu de blanc dans les données codées, comme à l’écran d’Alma ou d’Aleph."),
        _("Remplacez ces signes par de vrais blancs."),
        fix=_("Mettre des blancs partout"),
    ),
    "undecodedMnemonic": Wording(
        _("Code MarcEdit resté dans le texte"),
        _("Le texte « %(text)s » ressemble au code MarcEdit d’un caractère."),
        _("Remplacez-le par ce caractère."),
        fix=_("Remplacer"),
    ),
    "otherFormat": Wording(
        _("Notice d’un autre format"),
        _("Cette notice est enregistrée en INTERMARC, mais semble être en MARC 21."),
        _("Importez de nouveau son fichier, puis mettez-la à la corbeille."),
    ),
    "otherKindOfRecord": Wording(
        _("Notice non bibliographique"),
        _("Le Guide désigne une notice d’exemplaire, de classification ou de renseignements communautaires."),
        _("Mettez-la à la corbeille, puis importez de nouveau son fichier."),
    ),
}
