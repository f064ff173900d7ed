"""Tells INTERMARC, MARC 21 and UNIMARC apart, record by record."""

import re

from catalog.exchange.errors import ForeignRecord, quoted
from catalog.exchange.source import Found
from catalog.exchange.translation import gettext as _
from catalog.marc.record import INTERMARC, MARC21

LABELS = {INTERMARC: "INTERMARC", MARC21: "MARC 21"}

_UNIMARC = "unimarc"
_MARC21_FIXED_DATA_LENGTH = 40
# UNIMARC's general processing data, bibliographic or authority: a date, codes, and the language of cataloguing.
_UNIMARC_PROCESSING_DATA = re.compile(r"[\d ]{8}(?:[a-z|].{13}[a-z]{3}.{3,11}|[acx][a-z]{3}.[\d -]{2}.{0,10})")


def family_of(found: Found, imposed: str | None) -> str:
    """`imposed` wins over what the record shows, unless the record is UNIMARC."""
    shown = shown_family(found)
    if shown == _UNIMARC:
        raise ForeignRecord(
            _(
                "Le format UNIMARC n’est pas pris en charge. Demandez ces notices en INTERMARC "
                "(à la BnF, schéma intermarcXchange) ou en MARC 21."
            )
        )
    if family := imposed or shown:
        return family
    message = _(
        "Le Guide « %(guide)s » n’est ni celui d’une notice INTERMARC ni celui d’une notice MARC 21. "
        "Indiquez le format du fichier (--marc en ligne de commande)."
    )
    raise ForeignRecord(message % {"guide": quoted(found.guide)})


def shown_family(found: Found) -> str | None:
    if found.declared_format:
        declared = re.sub(r"[\s_-]", "", found.declared_format.lower())
        if family := next((name for name in (*LABELS, _UNIMARC) if declared.startswith(name)), None):
            return family
    guide = found.guide
    # Position 06 is a status digit in INTERMARC, and a letter for the type of record in the two others.
    if guide[6].isdigit() or guide[22].isalpha():
        return INTERMARC
    if not guide[6].isalpha():
        return MARC21 if guide.endswith("4500") else INTERMARC if guide[8].isalpha() else None
    if any(len(zone.value or "") == _MARC21_FIXED_DATA_LENGTH for zone in found.zones):
        return MARC21
    is_unimarc = guide.endswith("450 ") or any(
        code == "a" and _UNIMARC_PROCESSING_DATA.fullmatch(value) and zone.tag.startswith("1")
        for zone in found.zones
        for code, value in zone.subfields
    )
    return _UNIMARC if is_unimarc else MARC21
