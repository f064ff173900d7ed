"""Counts the errors of stored records again, when the tables or the authorities that they link to change."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from django.db import transaction

from catalog.definitions.registry import current_formats
from catalog.links.targets import authorities_by_number
from catalog.marc.headings import is_linkable
from catalog.marc.record import MarcRecord
from catalog.marc.tables.definitions import Formats
from catalog.marc.tables.link_rows import LinkKind
from catalog.models import Link, Record
from catalog.models.keys import KEY_LENGTH
from catalog.records.checking import check_many, count_errors
from catalog.search import index_records
from catalog.support.chunks import QUERY_SIZE, among, chunks

_CHUNK_SIZE = 500
_HEADING = LinkKind.HEADING.value


class AuthorityState(NamedTuple):
    """It holds all that decides whether a link to an authority is an error."""

    family: str
    number: str
    record_type: str
    is_linkable: bool

    def surely_suits(self, wanted_type: str) -> bool:
        return self.is_linkable and bool(wanted_type) and self.record_type == wanted_type


def authority_states(records: Iterable[tuple[Record, MarcRecord]], formats: Formats) -> set[AuthorityState]:
    return {
        _state(record, marc, formats)
        for record, marc in records
        if record.is_authority and record.number and not record.deleted_at
    }


def _state(authority: Record, marc: MarcRecord, formats: Formats) -> AuthorityState:
    definitions = formats[authority.format_code]
    return AuthorityState(marc.family, authority.number, authority.record_type, is_linkable(marc, definitions))


def headings_in_doubt(links: Iterable[tuple[str, ...]], formats: Formats) -> set[tuple[str, ...]]:
    """Return those of these derived links that the authority which they name may turn into an error."""
    by_family: dict[str, list[tuple[str, ...]]] = defaultdict(list)
    for link in links:
        if link[2] == _HEADING:
            by_family[link[0]].append(link)
    in_doubt = set()
    for family, headings in by_family.items():
        found = authorities_by_number([link[1] for link in headings], family)
        states = {number: _state(authority, authority.marc, formats) for number, authority in found.items()}
        for link in headings:
            _family, number, _kind, wanted_type, _rank = link
            if len(number) > KEY_LENGTH or (number in states and not states[number].surely_suits(wanted_type)):
                in_doubt.add(link)
    return in_doubt


def recount_linked(changed: Iterable[AuthorityState]) -> None:
    """Count again in the records whose link is an error under one of these states, which has just begun or ended."""
    by_number: dict[str, list[AuthorityState]] = defaultdict(list)
    for state in changed:
        by_number[state.number].append(state)
    ids = {
        link.record_id
        for numbers in chunks(by_number, QUERY_SIZE)
        for link in Link.objects.filter(number__in=among(numbers), kind=LinkKind.HEADING).values_list(
            "record_id", "family", "number", "wanted_type", named=True
        )
        for each in by_number[link.number]
        if each.family == link.family and not each.surely_suits(link.wanted_type)
    }
    recount_errors(sorted(ids))


def recount_errors(record_ids: Iterable[int]) -> int:
    """Write `error_count` and the index, and return how many changed. A record saved meanwhile has counted its own."""
    changed = 0
    for ids in chunks(record_ids, _CHUNK_SIZE):
        records = list(Record.objects.filter(pk__in=ids).order_by("pk"))
        formats = current_formats()
        findings = check_many([(record.marc, record.mode) for record in records], formats, for_errors=True)
        counts = zip(records, map(count_errors, findings), strict=True)
        if outdated := [(record, count) for record, count in counts if count != record.error_count]:
            changed += _write_counts(outdated, formats)
    return changed


@transaction.atomic
def _write_counts(counts: Iterable[tuple[Record, int]], formats: Formats) -> int:
    written = [
        record.pk
        for record, count in counts
        if Record.objects.filter(pk=record.pk, version=record.version).update(error_count=count)
    ]
    # Read again now that they are locked: an edit of the tables may have changed their columns, at the same version.
    index_records([(record, record.marc) for record in Record.objects.filter(pk__in=written)], formats)
    return len(written)
