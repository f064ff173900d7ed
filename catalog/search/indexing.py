"""Writing what the search keeps of records: their terms, their keys and their variants."""

from collections.abc import Mapping, Sequence

from django_tasks import TaskResultStatus

from catalog.marc.record import MarcRecord
from catalog.marc.tables.definitions import Definitions
from catalog.models import Merge, Record, SearchEntry, SearchKeys, Variant
from catalog.search.entries import IndexEntry, entry, identifier_terms
from catalog.search.terms import HAS_ERRORS
from catalog.support.chunks import QUERY_SIZE, among, chunks
from catalog.support.inserting import insert_rows
from catalog.work.queue import queued

_KEYS = ["record_type", "document_type", "format_code", "year", "languages", "author"]


def index_records(entries: Sequence[tuple[Record, MarcRecord]], formats: Mapping[str, Definitions]) -> None:
    """Enter saved records, whose columns are derived already, or take them out if they are in the bin."""
    write_entries([(record, entry(record, marc, formats[record.format_code])) for record, marc in entries])


def write_entries(entries: Sequence[tuple[Record, IndexEntry]]) -> None:
    terms, keys, variants = [], [], []
    former = _former_numbers([record.pk for record, _found in entries])
    for record, found in sorted(entries, key=lambda pair: pair[0].pk):
        if record.deleted_at is None:
            pk, types = record.pk, (record.record_type, record.document_type, record.format_code)
            text = found.terms + former.get(pk, "")
            terms.append((pk, f"{text} {HAS_ERRORS}" if record.error_count else text))
            keys.append((pk, *types, found.year, found.languages, found.author))
            variants += [(pk, int(record.is_authority), key, text) for key, text in found.variants.items()]
    for ids in chunks((record.pk for record, _found in entries), QUERY_SIZE):
        Variant.objects.filter(record_id__in=among(ids)).delete()
    table = SearchEntry._meta.db_table
    if_changed = f"{_replacing(['terms'])} WHERE {table}.terms <> excluded.terms"
    # All in one statement, since FTS5 ends a segment at the end of each.
    insert_rows(SearchEntry, ["record_id", "terms"], terms, if_changed)
    insert_rows(SearchKeys, ["record_id", *_KEYS], keys, _replacing(_KEYS))
    insert_rows(Variant, ["record_id", "kind", "key", "text"], variants)
    if binned := [record.pk for record, _found in entries if record.deleted_at]:
        SearchEntry.objects.filter(pk__in=binned).delete()
        SearchKeys.objects.filter(pk__in=binned).delete()


def _former_numbers(record_ids: list[int]) -> dict[int, str]:
    """Return, by record, the terms for the 001 of those that were merged into it."""
    found: dict[int, str] = {}
    for ids in chunks(record_ids, QUERY_SIZE):
        merges = Merge.objects.in_force().filter(answered_by_id__in=among(ids)).order_by("pk")
        for pk, identifier in merges.values_list("answered_by_id", "dropped__identifier"):
            found[pk] = found.get(pk, "") + identifier_terms(identifier)
    return found


def is_reindexing() -> bool:
    """Say whether some entries still follow older tables, or an older release."""
    unfinished = queued("tables.follow_tables").exclude(status=TaskResultStatus.SUCCESSFUL)
    return any(given["args"][1] != [] for given in unfinished.values_list("args_kwargs", flat=True))


def _replacing(columns: list[str]) -> str:
    return "ON CONFLICT (record_id) DO UPDATE SET " + ", ".join(f"{name} = excluded.{name}" for name in columns)
