"""Bounds on what one record may cost to read. Each is far above real use."""

from catalog.exchange.errors import BadRecord
from catalog.exchange.translation import gettext as _

MAX_RECORD_BYTES = 4_000_000  # as it stands in the file, markup included
MAX_ZONES = 5_000
MAX_SUBFIELDS = 50_000
MAX_NESTING = 64  # XML elements, JSON arrays and objects


def too_large() -> BadRecord:
    message = _("La notice dépasse la taille maximale de %(limit)d Mo.")
    return BadRecord(message % {"limit": MAX_RECORD_BYTES // 1_000_000})


def too_deep() -> BadRecord:
    return BadRecord(_("Le contenu est imbriqué sur plus de %(limit)d niveaux.") % {"limit": MAX_NESTING})


def check_counts(zones: int, subfields: int = 0) -> None:
    if zones > MAX_ZONES:
        raise BadRecord(_("La notice dépasse le maximum de %(limit)d zones.") % {"limit": MAX_ZONES})
    if subfields > MAX_SUBFIELDS:
        raise BadRecord(_("La notice dépasse le maximum de %(limit)d sous-zones.") % {"limit": MAX_SUBFIELDS})
