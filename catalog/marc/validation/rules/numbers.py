"""The kind of rule for a zone that holds standard numbers of several kinds."""

from collections.abc import Iterator

from catalog.marc.findings import Finding
from catalog.marc.phrases import gettext_noop as _
from catalog.marc.record import MarcRecord
from catalog.marc.scope import Scope
from catalog.marc.tables.rows import CheckDigit, RuleRow, ZoneTable
from catalog.marc.validation.check_digits import has_right_check_digit
from catalog.marc.validation.rules.agreement import by_key, unreadable
from catalog.marc.validation.rules.kind import INDICATOR, SUBFIELD, Occurrences, Parameter, Rule, register

_NUMBERS = Parameter("numbers", _("Numéro selon sa valeur (2=ismn 3=ean ; aussi isbn, issn)"))


@register
class CheckDigitByIndicator(Rule):
    name = "check_digit_by_indicator"
    label = _("Clé de contrôle selon un indicateur")
    sentence = _("La clé de contrôle de $%(subfield)s est vérifiée selon le %(indicator)s : %(numbers)s.")
    parameters = (SUBFIELD, INDICATOR, _NUMBERS)

    def __init__(self, row: RuleRow, table: ZoneTable, scope: Scope) -> None:
        super().__init__(row, table, scope)
        self.kinds = by_key(_NUMBERS.value_in(row))

    @classmethod
    def lacking(cls, row: RuleRow) -> list[Parameter]:
        is_known = all(kinds[0] in list(CheckDigit) for kinds in by_key(_NUMBERS.value_in(row)).values())
        return super().lacking(row) + (unreadable(row, _NUMBERS) if is_known else [_NUMBERS])

    def findings(self, zones: Occurrences, record: MarcRecord) -> Iterator[Finding]:
        for index, zone in zones.items():
            for kind in self.kinds.get(self.indicator_of(zone), ())[:1]:
                for place, (code, text) in enumerate(zone.subfields):
                    if code == self.row.subfield and text.strip() and not has_right_check_digit(text, kind):
                        found = {"subfield_index": place, "value": text, "detail": kind.upper()}
                        yield self.finding("invalidCheckDigit", index, **found)
