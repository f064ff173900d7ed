"""The words for findings on garbled text."""

from catalog.marc.phrases import Wording
from catalog.marc.phrases import gettext_noop as _

_READ_INSTEAD = _("Vérifiez qu’il faut lire « %(detail)s ».")

WORDINGS = {
    "floatingRing": Wording(
        _("Rond flottant au lieu du signe °"),
        _("« %(text)s » a un rond posé sur un blanc, comme l’ISO 5426 écrit le signe °."),
        _READ_INSTEAD,
        fix=_("Mettre le signe °"),
    ),
    "characterReference": Wording(
        _("Caractère resté sous forme de numéro"),
        _("« %(text)s » contient le numéro d’un caractère au lieu de ce caractère."),
        _READ_INSTEAD,
        fix=_("Mettre le caractère"),
    ),
    "misreadEncoding": Wording(
        _("Accents abîmés par un mauvais codage"),
        _("« %(text)s » semble avoir été lu dans un mauvais codage."),
        _READ_INSTEAD,
        fix=_("Rétablir les accents"),
    ),
}
