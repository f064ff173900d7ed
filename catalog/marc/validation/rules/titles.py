"""The kind of rule for a title that starts as a copy of another."""

import re
from collections.abc import Iterator

from catalog.marc.findings import NOTE, Correction, Finding
from catalog.marc.folding import plain
from catalog.marc.phrases import Wording
from catalog.marc.phrases import gettext_noop as _
from catalog.marc.punctuation import punctuated
from catalog.marc.record import MarcRecord, Zone
from catalog.marc.validation.rules.agreement import Agreement, Codes, code_at, listed
from catalog.marc.validation.rules.codes import with_first
from catalog.marc.validation.rules.kind import (
    OTHER_SUBFIELDS,
    OTHER_TAG,
    OWN_INDICATOR,
    SUBFIELD,
    Occurrences,
    Parameter,
    register,
)

_SUPPLIED = re.compile(r"\[[^\]]*\]")
_ADDITION = re.compile(r"\. | \(")
_SAME = Parameter("same", _("Code si le texte est le même"))
_DIFFERENT = Parameter("different", _("Code sinon"))


@register
class IndicatorTellsSameTitle(Agreement):
    """Only a false "same" is reported: a title that reads the same may be coded as different for other reasons."""

    name = "indicator_tells_same_title"
    label = _("Titre qui se reprend d’une autre zone, et indicateur qui le dit")
    sentence = _(
        "$%(subfield)s peut se reprendre de la zone %(other)s. "
        "Le %(indicator)s ne vaut %(same)s que si les deux titres sont les mêmes."
    )
    parameters = (SUBFIELD, OTHER_TAG, OTHER_SUBFIELDS, OWN_INDICATOR, _SAME, _DIFFERENT)
    code = "titleDisagrees"
    wordings = {
        code: Wording(
            _("Titre dit identique à tort"),
            _("L’indicateur vaut « %(choice)s », mais ce titre n’est pas celui de la zone %(rule_zone)s."),
            _("Choisissez « %(wanted_choice)s », ou corrigez l’un des deux."),
            fix=_("Mettre %(wanted)s"),
        ),
        "titleToCopy": Wording(
            _("Titre à reprendre"),
            _("Ce titre est vide."),
            _("Saisissez-le, ou reprenez celui de la zone %(detail)s."),
            fix=_("Reprendre de %(detail)s"),
        ),
    }

    def findings(self, zones: Occurrences, record: MarcRecord) -> Iterator[Finding]:
        yield from super().findings(zones, record)
        for index, zone in zones.items():
            if self.lacks_subfield(zone) and (other := next(filter(self._title, self.others(record)), None)):
                filled = Correction(with_first(zone, self.row.subfield, self._title(other)))
                yield self.finding("titleToCopy", index, severity=NOTE, detail=other.tag, correction=filled)

    def called_for(self, zone: Zone, record: MarcRecord) -> Codes:
        is_same = self._is_same(zone, record)
        codes = [] if is_same is None else listed((_SAME if is_same else _DIFFERENT).value_in(self.row))
        return {self.slot: codes[0]} if codes else {}

    def disagrees(self, zone: Zone, record: MarcRecord) -> bool:
        if code_at(zone, self.slot) not in listed(_SAME.value_in(self.row)):
            return False
        return self._is_same(zone, record) is False and bool(self.called_for(zone, record))

    def _is_same(self, zone: Zone, record: MarcRecord) -> bool | None:
        """Return None while either title is missing."""
        own, others = zone.first(self.row.subfield), self.others(record)
        titles = [title for title in map(self._title, others) if title]
        if not own or not titles:
            return None
        # A qualifier, such as a place, is there to make the title differ.
        if any(
            code.isalpha() and code != self.row.subfield and self._holds_words(code) for code, _text in zone.subfields
        ):
            return False
        return own in titles or any(_letters(own) in _readings(title) for title in titles)

    def _holds_words(self, code: str) -> bool:
        return self.definitions.layout(self.table.by_code.get(code)) is None

    def _title(self, zone: Zone) -> str:
        parts = [(code, text) for code, text in zone.subfields if code in self.other_codes]
        return punctuated(parts, self.definitions.zones[zone.tag])


def _readings(title: str) -> set[str]:
    """A transcribed title may carry words in brackets, or end with an addition, that its copy leaves out."""
    forms = (title, _SUPPLIED.sub("", title))
    return {
        _letters(form[:end]) for form in forms for end in (None, *(cut.start() for cut in _ADDITION.finditer(form)))
    }


def _letters(title: str) -> str:
    return plain(title).replace(" ", "")
