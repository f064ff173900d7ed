"""Kinds of rule on what one zone holds."""

from collections.abc import Iterator

import regex

from catalog.marc.findings import Finding
from catalog.marc.phrases import Wording
from catalog.marc.phrases import gettext_noop as _
from catalog.marc.record import MarcRecord
from catalog.marc.tables.rows import RuleKind
from catalog.marc.validation.rules.kind import INDICATOR, SUBFIELD, VALUES, Occurrences, Rule, register

_CLOSING_MARK = regex.compile(r"[\p{Terminal_Punctuation}\p{Pe}\p{Pf}\p{Pd}…\"'>]")


@register
class SubfieldNeedsIndicator(Rule):
    name = RuleKind.SUBFIELD_NEEDS_INDICATOR
    label = _("Sous-zone permise seulement avec certaines valeurs d’un indicateur")
    sentence = _("$%(subfield)s n’est permise que si le %(indicator)s vaut %(values)s.")
    parameters = (SUBFIELD, INDICATOR, VALUES)
    wordings = {
        "subfieldNeedsIndicator": Wording(
            _("Sous-zone contraire à l’indicateur"),
            _("La sous-zone $%(code)s n’est permise que si le %(needed_indicator)s vaut %(needed_values)s."),
            _("Changez l’indicateur ou supprimez-la."),
            _("La sous-zone $%(code)s n’est prévue que si le %(needed_indicator)s vaut %(needed_values)s."),
            fix=_("Mettre %(new_indicator)s"),
        ),
    }

    def findings(self, zones: Occurrences, record: MarcRecord) -> Iterator[Finding]:
        for index, zone in zones.items():
            codes = [code for code, _text in zone.subfields]
            if self.row.subfield in codes and self.indicator_of(zone) not in self.row.values:
                yield self.finding("subfieldNeedsIndicator", index, subfield_index=codes.index(self.row.subfield))


@register
class FinalPunctuation(Rule):
    """The last subfield with a letter for its code ends with a punctuation mark."""

    name = RuleKind.FINAL_PUNCTUATION
    label = _("Ponctuation finale")
    sentence = _("La zone se termine par un signe de ponctuation.")
    wordings = {
        "missingFinalPunctuation": Wording(
            _("Ponctuation finale"),
            _("Aucun signe de ponctuation ne termine cette zone."),
            _("Ajoutez un point."),
            fix=_("Ajouter le point"),
        ),
    }

    def findings(self, zones: Occurrences, record: MarcRecord) -> Iterator[Finding]:
        for index, zone in zones.items():
            for place, (code, text) in reversed(list(enumerate(zone.subfields))):
                if code.isalpha() and text.strip():
                    if not _CLOSING_MARK.match(text.rstrip()[-1]):
                        yield self.finding("missingFinalPunctuation", index, subfield=code, subfield_index=place)
                    break
