"""Characters that a French keyboard lacks."""

import unicodedata
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _

from catalog.marc.record import FILING_BAR


class Sign(NamedTuple):
    character: str
    shown: str
    name: object


def _signs(characters: str) -> list[Sign]:
    return [
        Sign(each, f"\N{DOTTED CIRCLE}{each}" if unicodedata.combining(each) else each, f"{each} U+{ord(each):04X}")
        for each in characters
    ]


PALETTE = [
    (_("Classement"), [Sign(FILING_BAR, FILING_BAR, _("Barre de classement, devant le premier mot qui compte"))]),
    (_("Majuscules et ligatures"), _signs("ÀÂÇÉÈÊËÎÏÔÙÛŒœÆæ")),
    (_("Autres lettres"), _signs("áíóúñãõåøØßłŁđĐðþığşăąęėőű")),
    (_("Translittération"), _signs("čČšŠžŽŝŜâûǧāēīōūḍḥḫṣṭẓʹʺʿʾ")),
    (
        _("Diacritiques, après la lettre"),
        _signs(
            "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0326\u0327\u0328\u032e\u0331"
        ),
    ),
    (_("Signes"), _signs("«»’–…°©℗€£♭♯")),
]
