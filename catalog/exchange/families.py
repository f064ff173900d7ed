"""Decides the format of each record of a file: by what the record shows, then by the records around it."""

from collections.abc import Iterator
from itertools import chain, islice

from catalog.exchange.errors import ForeignRecord, quoted
from catalog.exchange.source import FoundRecord, InputFile, Outcome
from catalog.exchange.translation import gettext as _
from catalog.exchange.translation import gettext_lazy
from catalog.marc import recognition
from catalog.marc.recognition import likely_formats
from catalog.marc.record import FAMILY_LABELS, MARC21, UNIMARC, MarcRecord

_ALL_LABELS = {**FAMILY_LABELS, UNIMARC: "UNIMARC"}
_OTHER_KINDS = {
    recognition.HOLDINGS: gettext_lazy("une notice d’exemplaire ou d’état de collection (holdings)"),
    recognition.CLASSIFICATION: gettext_lazy("une notice de classification"),
    recognition.COMMUNITY: gettext_lazy("une notice de renseignements communautaires"),
}


class FamilyChooser:
    """Give it the records of one file, in order. `imposed` wins over what they show, unless they are not ours."""

    def __init__(self, source: InputFile, imposed: str | None) -> None:
        self._source = source
        self._imposed = imposed
        self._shown: set[str] = set()  # the formats of the records that left no doubt

    def looking_ahead(self, outcomes: Iterator[Outcome], limit: int) -> Iterator[Outcome]:
        """Return the same outcomes, after reading up to the first record whose format is clear."""
        first = []
        for outcome in islice(outcomes, limit):
            first.append(outcome)
            if isinstance(outcome, FoundRecord) and len(self._candidates(outcome)) == 1:
                break
        return chain(first, outcomes)

    def family_of(self, found: FoundRecord, warnings: list[str]) -> str:
        """Raise ForeignRecord if the record is of another format or kind, or if nothing tells which it is."""
        candidates = self._candidates(found)
        if len(candidates) == 1:
            family = candidates[0]
        else:
            family = self._imposed or self._family_of_the_others(found, candidates, warnings)
        if family == UNIMARC:
            raise ForeignRecord(
                _(
                    "Le format UNIMARC ne peut pas être importé. Demandez ces notices en INTERMARC "
                    "(à la BnF, schéma intermarcXchange) ou en MARC 21."
                )
            )
        if family == MARC21 and (kind := recognition.other_kind(found.guide)):
            raise _of_other_kind(found, kind)
        if self._imposed and family != self._imposed:
            message = _("Des notices ont un Guide %(shown)s ; elles sont lues en %(imposed)s, comme demandé.")
            self._source.warn(message % {"shown": FAMILY_LABELS[family], "imposed": FAMILY_LABELS[self._imposed]})
        elif not self._imposed and self._shown.issuperset(FAMILY_LABELS):
            self._source.warn(_("Le fichier mêle des notices INTERMARC et MARC 21 ; chacune garde son format."))
        return self._imposed or family

    def _candidates(self, found: FoundRecord) -> list[str]:
        candidates = likely_formats(found.guide, found.zones, found.declared_format)
        if len(candidates) == 1:
            self._shown.update(candidates)
        return candidates

    def _family_of_the_others(self, found: FoundRecord, candidates: list[str], warnings: list[str]) -> str:
        in_file = self._shown.intersection(candidates)
        if len(in_file) != 1:
            message = _(
                "Le format de la notice dont le Guide est « %(guide)s » reste incertain : %(formats)s ? "
                "Indiquez le format du fichier (--marc en ligne de commande)."
            )
            formats = _(" ou ").join(_ALL_LABELS[name] for name in candidates)
            raise ForeignRecord(message % {"guide": found.guide.replace(" ", "#"), "formats": formats})
        family = in_file.pop()
        message = _("Cette notice ne montre pas son format : elle est supposée en %(format)s, comme ses voisines.")
        warnings.append(message % {"format": _ALL_LABELS[family]})
        return family


def _of_other_kind(found: FoundRecord, kind: str) -> ForeignRecord:
    message = _(
        "La notice « %(identifier)s » est %(kind)s de MARC 21. "
        "Seules les notices bibliographiques et d’autorité sont prises en charge."
    )
    identifier = MarcRecord(found.guide, found.zones).identifier or found.guide
    return ForeignRecord(message % {"identifier": quoted(identifier), "kind": _OTHER_KINDS[kind]})
