"""What a conversion leaves behind, and why."""

import re
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from types import MappingProxyType
from typing import NamedTuple

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from catalog.exchange.text.lines import zone_line
from catalog.marc.record import CODED_SUBFIELD, Zone

_CODES = re.compile("[^ .]+")


@dataclass(frozen=True)
class Omission:
    """With no `subfield`, it is a zone, an indicator or a position."""

    tag: str
    occurrence: int  # among the zones of this tag, from 1
    subfield: str | None
    value: str
    reason: str  # a sentence for the cataloguer


class Reasons(NamedTuple):
    no_rule: str
    no_field: str
    indicator: str
    position: str
    subfield: str
    unreadable: str
    in_part: str
    coded_subfield: str
    filing_bar: str


def reasons(format_label: str) -> Reasons:
    return _reasons(format_label, get_language())


@cache
def _reasons(format_label: str, _language: str) -> Reasons:
    """They are translated once, since an export gives several for each record."""
    return Reasons(
        no_rule=_("Zone sans équivalent retenu."),
        no_field=_("Rien dans cette zone ne permet de faire une zone %(format)s.") % {"format": format_label},
        indicator=_("Indicateur %(number)s sans équivalent."),
        position=_("Position %(position)s sans équivalent."),
        subfield=_("Sous-zone sans équivalent retenu."),
        unreadable=_("Valeur sans équivalent connu."),
        in_part=_("La sous-zone est reprise, mais sans ce code, qui n’a pas d’équivalent exact."),
        coded_subfield=_("Des informations codées, seuls restent l’écriture et le lien entre formes parallèles."),
        filing_bar=_("Le texte est repris, mais sa barre de classement n’a pas d’équivalent ici."),
    )


class Ledger:
    """What has been carried of one zone. Whatever is not entered here is reported, so nothing can go missing.

    The defaults are shared and never changed in place: an export makes millions of ledgers, and most keep them.
    """

    indicators: frozenset[int] = frozenset()
    unreadable: frozenset[int] = frozenset()
    left: Mapping[int, str] = MappingProxyType({})  # subfield index -> the code that its reading has dropped
    bars: Mapping[int, str] = MappingProxyType({})  # subfield index -> the text up to a lost bar; empty if it is kept
    positions: int | None = None  # of a coded zone: one bit for each position carried
    mapped = False
    paired = False
    final = False  # no zone of its tag follows, twins aside

    def __init__(self, zone: Zone, occurrence: int) -> None:
        self.zone = zone
        self.occurrence = occurrence
        self.subfields: set[int] = set()

    def report(self, omissions: list[Omission], why: Reasons) -> None:
        (tag, indicators, subfields, text), occurrence = self.zone, self.occurrence
        if self.positions is not None and text is not None:
            for start, stop in _gaps(self.positions):
                for run in _CODES.finditer(text, start, stop):
                    omissions.append(Omission(tag, occurrence, None, run[0], _at(why.position, *run.span())))
            return
        if not self.subfields:
            reason = why.no_field if self.mapped else why.no_rule
            omissions.append(Omission(tag, occurrence, None, shown(self.zone), reason))
            return
        if indicators != "  ":
            for number, value in enumerate(indicators, 1):
                if value != " " and number not in self.indicators:
                    omissions.append(Omission(tag, occurrence, None, value, why.indicator % {"number": number}))
        for index, (code, value) in enumerate(subfields):
            if index not in self.subfields:
                omissions.append(Omission(tag, occurrence, code, value, self._reason(index, code, why)))
            elif self.left and index in self.left:
                omissions.append(Omission(tag, occurrence, code, self.left[index], why.in_part))
            elif self.bars and (opening := self.bars.get(index)):
                omissions.append(Omission(tag, occurrence, code, opening, why.filing_bar))

    def _reason(self, index: int, code: str, why: Reasons) -> str:
        if index in self.unreadable:
            return why.unreadable
        return why.coded_subfield if code == CODED_SUBFIELD and self.paired else why.subfield


def bits(positions: slice) -> int:
    return (1 << positions.stop) - (1 << positions.start)


@lru_cache(1000)
def _gaps(carried: int) -> list[tuple[int, int]]:
    """Return where each run of positions that are not carried starts and stops."""
    flags = f"{carried:b}"[::-1]
    return [*(run.span() for run in re.finditer("0+(?=1)", flags)), (carried.bit_length(), sys.maxsize)]


@lru_cache(1000)
def _at(reason: str, start: int, stop: int) -> str:
    return reason % {"position": f"{start:02d}" + (f"-{stop - 1:02d}" if stop - start > 1 else "")}


def shown(zone: Zone) -> str:
    return zone_line(zone).partition(" ")[2]
