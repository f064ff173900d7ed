"""The kind of rule for a title that starts as a copy of another."""

import re
from collections.abc import Iterator

from catalog.marc import coded
from catalog.marc.articles import may_open_with_article, opening_article
from catalog.marc.findings import NOTE, Correction, Finding
from catalog.marc.folding import plain
from catalog.marc.parallel import is_transliterated
from catalog.marc.phrases import Wording
from catalog.marc.phrases import gettext_noop as _
from catalog.marc.punctuation import punctuated
from catalog.marc.record import FILING_BAR, MarcRecord, Zone
from catalog.marc.tables.rows import Role
from catalog.marc.validation.rules.agreement import Agreement, Codes, code_at, listed
from catalog.marc.validation.rules.codes import with_first
from catalog.marc.validation.rules.kind import (
    OTHER_SUBFIELDS,
    OTHER_TAG,
    OWN_INDICATOR,
    SUBFIELD,
    Occurrences,
    Parameter,
    Rule,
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


@register
class FilingBar(Rule):
    """A title that opens with an article has a filing bar. The BnF's search service sends every title without it."""

    name = "filing_bar"
    label = _("Barre de classement après un article")
    sentence = _("Si $%(subfield)s commence par un article, une barre de classement (|) le suit.")
    parameters = (SUBFIELD,)
    wordings = {
        "missingFilingBar": Wording(
            _("Article sans barre de classement"),
            _("Ce titre semble commencer par un article, « %(text)s », et sera classé à ce mot."),
            _("Ajoutez une barre (|) devant le premier mot de classement."),
            fix=_("Ajouter la barre"),
        ),
    }

    def findings(self, zones: Occurrences, record: MarcRecord) -> Iterator[Finding]:
        for index, zone in zones.items():
            title = zone.first(self.row.subfield)
            if not title or FILING_BAR in title or not may_open_with_article(title):
                continue
            language = coded.zone_value(zone, self.table, self.definitions, Role.LANGUAGE)
            language = language or coded.record_value(record, self.definitions, Role.LANGUAGE)
            names = (each.first("a") or "" for each in record.zones if each.tag in self.definitions.link_zones)
            if article := opening_article(title, language, is_transliterated(zone, self.definitions), names):
                subfields, place = list(zone.subfields), zone.subfields.index((self.row.subfield, title))
                subfields[place] = (self.row.subfield, article + FILING_BAR + title[len(article) :])
                correction = Correction(zone._replace(subfields=tuple(subfields)))
                yield self.finding(
                    "missingFilingBar", index, subfield_index=place, value=article.strip(), correction=correction
                )
