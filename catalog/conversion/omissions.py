"""What a conversion leaves behind, and why."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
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
    """What has been carried of one zone. Whatever is not entered here is reported, so nothing can go missing."""

    __slots__ = (
        "bars",
        "final",
        "indicators",
        "left",
        "mapped",
        "occurrence",
        "paired",
        "positions",
        "subfields",
        "unreadable",
        "zone",
    )

    def __init__(self, zone: Zone, occurrence: int) -> None:
        self.zone = zone
        self.occurrence = occurrence
        self.subfields: set[int] = set()
        self.indicators: set[int] = set()
        self.unreadable: set[int] = set()
        self.left: dict[int, str] = {}  # subfield index -> the code that its reading has dropped
        self.bars: dict[int, str] = {}  # subfield index -> the text up to a lost filing bar; empty if it is kept
        self.positions: list[str] | None = None  # of a coded zone: its text, blanked where it is carried
        self.mapped = self.paired = False
        self.final = False  # no zone of its tag follows, twins aside

    def carry_positions(self, positions: slice) -> None:
        if self.positions is None:
            self.positions = list(self.zone.value or "")
        self.positions[positions] = " " * len(self.positions[positions])

    def omissions(self, why: Reasons) -> Iterator[Omission]:
        zone, occurrence = self.zone, self.occurrence
        if self.positions is not None:
            for run in _CODES.finditer("".join(self.positions)):
                name = f"{run.start():02d}" + (f"-{run.end() - 1:02d}" if len(run[0]) > 1 else "")
                yield Omission(zone.tag, occurrence, None, run[0], why.position % {"position": name})
            return
        if not self.subfields:
            yield Omission(zone.tag, occurrence, None, shown(zone), why.no_field if self.mapped else why.no_rule)
            return
        for number, value in enumerate(zone.indicators, 1):
            if value != " " and number not in self.indicators:
                yield Omission(zone.tag, occurrence, None, value, why.indicator % {"number": number})
        for index, (code, value) in enumerate(zone.subfields):
            if index not in self.subfields:
                yield Omission(zone.tag, occurrence, code, value, self._reason(index, code, why))
            elif index in self.left:
                yield Omission(zone.tag, occurrence, code, self.left[index], why.in_part)
            elif opening := self.bars.get(index):
                yield Omission(zone.tag, occurrence, code, opening, why.filing_bar)

    def _reason(self, index: int, code: str, why: Reasons) -> str:
        if index in self.unreadable:
            return why.unreadable
        return why.coded_subfield if code == CODED_SUBFIELD and self.paired else why.subfield


def shown(zone: Zone) -> str:
    return zone_line(zone).partition(" ")[2]
