"""Counts the errors of stored records again, when the tables or the authorities that they link to change."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from django.db import transaction

from catalog.definitions.registry import current_formats
from catalog.marc.headings import is_linkable
from catalog.marc.tables.definitions import Formats
from catalog.marc.tables.link_rows import LinkKind
from catalog.models import Link, Record
from catalog.records.checking import check_many, count_errors
from catalog.search import index_records
from catalog.support.chunks import QUERY_SIZE, chunks

_CHUNK_SIZE = 500


class AuthorityState(NamedTuple):
    """It holds all that decides whether a link to an authority is an error."""

    family: str
    number: str
    record_type: str
    is_linkable: bool


def authority_states(authorities: Iterable[Record], formats: Formats) -> set[AuthorityState]:
    return {
        AuthorityState(each.family, each.number, each.record_type, is_linkable(each.marc, formats[each.format_code]))
        for each in authorities
        if each.is_authority and each.number and not each.deleted_at
    }


def recount_linked(changed: Iterable[AuthorityState]) -> None:
    """Count again in the records whose link is an error under one of these states, which has just begun or ended."""
    by_number: dict[str, list[AuthorityState]] = defaultdict(list)
    for state in changed:
        by_number[state.number].append(state)
    ids = {
        link.record_id
        for numbers in chunks(by_number, QUERY_SIZE)
        for link in Link.objects.filter(number__in=numbers, kind=LinkKind.HEADING).values_list(
            "record_id", "family", "number", "wanted_type", named=True
        )
        for each in by_number[link.number]
        if each.family == link.family and (each.record_type != link.wanted_type or not each.is_linkable)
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
