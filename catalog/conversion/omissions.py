"""What a conversion leaves behind, and why."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from catalog.exchange.text.lines import zone_line
from catalog.marc.record import CODED_SUBFIELD, Zone


@dataclass(frozen=True)
class Omission:
    """With no `subfield`, it is a zone, an indicator or a position."""

    tag: str
    occurrence: int  # among the zones of this tag, from 1
    subfield: str | None
    value: str
    reason: str  # a sentence for the cataloguer


@dataclass
class Ledger:
    """What has been carried of one zone. Whatever is not entered here is reported, so nothing can go missing."""

    zone: Zone
    occurrence: int
    subfields: set[int] = field(default_factory=set)
    indicators: set[int] = field(default_factory=set)
    unreadable: set[int] = field(default_factory=set)
    lost_bars: dict[int, str] = field(default_factory=dict)  # subfield index -> the text up to its filing bar
    mapped: bool = False
    paired: bool = False
    final: bool = False  # no zone of its tag follows, twins aside

    def omissions(self) -> Iterator[Omission]:
        if not self.subfields:
            reason = _("Rien dans cette zone ne permet de faire une zone MARC 21.")
            yield self._omission(None, _shown(self.zone), reason if self.mapped else _("Zone sans équivalent retenu."))
            return
        for number, value in enumerate(self.zone.indicators, 1):
            if value != " " and number not in self.indicators:
                yield self._omission(None, value, _("Indicateur %(number)s sans équivalent.") % {"number": number})
        for index, (code, value) in enumerate(self.zone.subfields):
            if index not in self.subfields:
                yield self._omission(code, value, self._reason(index, code))
            elif index in self.lost_bars:
                reason = _("Le texte est repris, mais sa barre de classement n’a pas d’équivalent ici.")
                yield self._omission(code, self.lost_bars[index], reason)

    def _reason(self, index: int, code: str) -> str:
        if index in self.unreadable:
            return _("Valeur sans équivalent connu.")
        if code == CODED_SUBFIELD and self.paired:
            return _("Des informations codées, seuls restent l’écriture et le lien entre formes parallèles.")
        return _("Sous-zone sans équivalent retenu.")

    def _omission(self, code: str | None, value: str, reason: str) -> Omission:
        return Omission(self.zone.tag, self.occurrence, code, value, reason)


def position_omission(tag: str, name: str, value: str) -> Omission:
    return Omission(tag, 1, None, value, _("Position %(position)s sans équivalent.") % {"position": name})


def _shown(zone: Zone) -> str:
    return zone_line(zone).partition(" ")[2]
