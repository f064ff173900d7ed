"""The system's common refusals in the user's words. Python and the databases give them only in English."""

import errno

from django.utils.translation import gettext

# Django's own `gettext_noop` needs the settings, which import this module.
from catalog.marc.phrases import gettext_noop

_CAUSES = {
    errno.ENOENT: gettext_noop("ce fichier ou son dossier n’existe pas"),
    errno.EISDIR: gettext_noop("c’est un dossier, pas un fichier"),
    errno.ENOTDIR: gettext_noop("le chemin passe par un fichier au lieu d’un dossier"),
    errno.EEXIST: gettext_noop("un fichier porte déjà ce nom"),
    errno.ENAMETOOLONG: gettext_noop("ce nom est trop long"),
    **dict.fromkeys((errno.EACCES, errno.EPERM), gettext_noop("ce compte n’a pas les droits nécessaires")),
    errno.EROFS: gettext_noop("le disque est en lecture seule"),
    errno.ENOSPC: gettext_noop("le disque est plein"),
    errno.EDQUOT: gettext_noop("le quota de disque est atteint"),
    errno.EFBIG: gettext_noop("le fichier dépasse la taille permise"),
    errno.EIO: gettext_noop("le disque signale une erreur de lecture ou d’écriture"),
    errno.EADDRINUSE: gettext_noop("ce port est déjà utilisé"),
    errno.EADDRNOTAVAIL: gettext_noop("cette adresse n’est pas celle de cette machine"),
}
_DATABASE_CAUSES = {
    "database or disk is full": _CAUSES[errno.ENOSPC],
    "No space left on device": _CAUSES[errno.ENOSPC],
    "disk I/O error": _CAUSES[errno.EIO],
    "attempt to write a readonly database": _CAUSES[errno.EACCES],
    "unable to open database file": gettext_noop(
        "son fichier ne peut pas être ouvert ; vérifiez le chemin et les droits"
    ),
    "file is not a database": gettext_noop("ce fichier n’est pas une base de données"),
}


def french_cause(error: Exception) -> str:
    """For use before the settings are loaded. A rare error keeps the system's words."""
    if isinstance(error, OSError):
        return _CAUSES.get(error.errno or 0) or error.strerror or str(error)
    return next((cause for words, cause in _DATABASE_CAUSES.items() if words in str(error)), str(error))


def cause_of(error: Exception) -> str:
    return gettext(french_cause(error))
