"""What each record of a file is to the catalogue."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime
from enum import Enum, auto
from typing import NamedTuple

from catalog.definitions.registry import current_formats
from catalog.exchange import Entry
from catalog.imports.deletions import is_stub
from catalog.imports.second_matching import SecondMatch, second_matches
from catalog.marc.record import MarcRecord, from_document, same_content, to_document
from catalog.models import Record
from catalog.models.keys import KEY_LENGTH
from catalog.records.saving import matching_ids
from catalog.search import sort_title

_ARRAYS = 2**16


class MatchKind(Enum):
    NEW = auto()
    SAME = auto()  # the catalogue has this very record
    DIFFERENT = auto()  # the catalogue has another record with this 001
    REPEATED = auto()  # an earlier record of the file has this 001
    SET_ASIDE = auto()  # it has a match that it must neither replace nor double
    DELETION = auto()  # a stub that asks for its match to be deleted
    REPEATED_DELETION = auto()  # such a stub, in a file that names its 001 elsewhere too


class Match(NamedTuple):
    number: int
    marc: MarcRecord
    kind: MatchKind
    record_id: int | None = None
    why: str = ""  # it is set aside

    @property
    def is_stub(self) -> bool:
        return self.kind in (MatchKind.DELETION, MatchKind.REPEATED_DELETION)


class Matcher:
    """Matches on the 001, or on the whole content where there is none. Give it every chunk of one file, in order.

    A record that is still new is then matched on the kind of number that `match_on` names, if any.
    """

    def __init__(self, started_at: datetime, match_on: str = "") -> None:
        self._started_at, self._match_on = started_at, match_on
        # Hashes: all that grows with the file. In arrays they take 8 bytes each, and in a set about 100.
        self._seen: defaultdict[int, array[int]] = defaultdict(lambda: array("q"))

    def pass_over(self, entries: Iterable[Entry]) -> None:
        for entry in entries:
            if entry.record:
                self._is_repeated(entry.record, is_stub(entry.record))

    def match(self, entries: Sequence[Entry]) -> list[Match]:
        """Return what each record is to the catalogue. Entries that hold no record are left out."""
        numbered = [(entry.number, entry.record) for entry in entries if entry.record]
        marcs = [marc for _number, marc in numbered]
        ids = matching_ids(marcs)
        documents = dict(Record.objects.filter(pk__in=[pk for pk in ids if pk]).values_list("pk", "document"))
        twins = self._stored_twins([marc for marc in marcs if not marc.bare_identifier])
        stubs = list(map(is_stub, marcs))
        whole = {pk for pk, stub in zip(ids, stubs, strict=True) if pk and not stub}
        matches = []
        for (number, marc), pk, stub in zip(numbered, ids, stubs, strict=True):
            is_repeated = self._is_repeated(marc, stub)
            if stub:
                kind = MatchKind.REPEATED_DELETION if is_repeated or pk in whole else MatchKind.DELETION
            elif is_repeated:
                kind = MatchKind.REPEATED
            elif pk in documents:
                kind = MatchKind.SAME if _holds(documents[pk], marc) else MatchKind.DIFFERENT
            else:
                pk = twins.get(marc) if twins else None
                kind = MatchKind.SAME if pk else MatchKind.NEW
            matches.append(Match(number, marc, kind, pk))
        new = {match.number: match.marc for match in matches if match.kind == MatchKind.NEW}
        others = second_matches(new, self._match_on, self._started_at)
        return [_rematched(match, others[match.number]) if match.number in others else match for match in matches]

    def _is_repeated(self, marc: MarcRecord, is_deletion: bool) -> bool:
        if not (identifier := marc.bare_identifier):
            return False
        # A stub does not stand in the way of a whole record that follows it.
        as_record = hash((marc.format_code, identifier))
        key = hash((as_record, MatchKind.DELETION)) if is_deletion else as_record
        seen = self._seen[as_record % _ARRAYS]
        is_known = as_record in seen or key in seen
        if not is_known:
            seen.append(key)
        return is_known

    def _stored_twins(self, marcs: list[MarcRecord]) -> dict[MarcRecord, int]:
        twins: dict[MarcRecord, int] = {}
        for is_authority in {marc.is_authority for marc in marcs}:
            formats = current_formats()
            by_document = {to_document(marc): marc for marc in marcs}
            titles = {sort_title(marc, formats[marc.format_code])[:KEY_LENGTH] for marc in marcs}
            earlier = Record.objects.live().filter(is_authority=is_authority, created_at__lt=self._started_at)
            rows = earlier.filter(sort_title__in=titles, document__in=by_document).values_list("document", "pk")
            twins.update({by_document[document]: pk for document, pk in rows})
        return twins


def _rematched(match: Match, found: SecondMatch) -> Match:
    kind = MatchKind.SAME if _holds(found.record.document, match.marc) else MatchKind.DIFFERENT
    return match._replace(
        kind=MatchKind.SET_ASIDE if found.obstacle else kind, record_id=found.record.pk, why=found.obstacle
    )


def _holds(document: str, marc: MarcRecord) -> bool:
    return document == to_document(marc) or same_content(from_document(document), marc)
