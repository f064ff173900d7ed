"""Writing records with all that follows from them: columns, a revision, links and the search index.

No rule is applied here. Callers hold a transaction, and have read the records that they rewrite through `locked`.
The SQL is written out because an import spends longer in `bulk_create` than in reading its file.
"""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from django.contrib.auth.models import User
from django.db import connection, models
from django.utils import timezone

from catalog.marc.findings import Finding
from catalog.marc.record import MarcRecord
from catalog.marc.tables.definitions import Formats
from catalog.marc.validation.links import names_wrong_authority
from catalog.models import Link, MatchKey, Reason, Record, Revision
from catalog.records.changes import mark_changed
from catalog.records.checking import check_within, contexts_of, count_errors
from catalog.records.deriving import COLUMNS, LINK_COLUMNS, Derived, derive
from catalog.records.error_counts import authority_states, recount_linked
from catalog.search.indexing import write_entries
from catalog.support.chunks import QUERY_SIZE, chunks

_CONTENT = ["document", "retrospective", "imported", "heading_display", "version"]
_COLUMNS = [*_CONTENT, "is_example", *COLUMNS, "error_count"]


class Stamp(NamedTuple):
    """It holds what a revision records besides the content, such as its author."""

    reason: Reason
    author: User | None
    import_id: int | None = None
    restored_version: int | None = None


class Stored(NamedTuple):
    record: Record
    marc: MarcRecord
    findings: list[Finding]


def locked(record_ids: Iterable[int]) -> list[Record]:
    """Read and lock the records until the transaction ends. They are always locked in one order, against deadlocks."""
    held = Record.objects.select_for_update(no_key=True).order_by("pk")
    return [record for ids in chunks(sorted(record_ids), QUERY_SIZE) for record in held.filter(pk__in=ids)]


def insert(
    entries: Sequence[tuple[Record, MarcRecord]], stamp: Stamp, formats: Formats, derived: Sequence[Derived] = ()
) -> list[Stored]:
    """Store unsaved `Record`s, which carry only their flags, each with its content. Ids follow the order given.

    A caller that has already worked out what is `derived` from each, under these formats, passes it on.
    """
    derived = derived or [derive(marc, formats) for _record, marc in entries]
    stored = _prepared(entries, derived, formats)
    now = timezone.now()
    times = [connection.ops.adapt_datetimefield_value(now)] * 2
    rows = [[*_values(record), *times] for record, _marc in entries]
    ids = _insert_rows(Record, [*_COLUMNS, "created_at", "updated_at"], rows, returning=True)
    for (record, _marc), pk in zip(entries, ids, strict=True):
        record.pk, record.created_at, record.updated_at = pk, now, now
        record._state.adding, record._state.db = False, connection.alias
    _add_dependants([record for record, _marc in entries], derived, stamp)
    recount_linked(authority_states((record for record, _marc in entries), formats))
    return stored


def rewrite(entries: Sequence[tuple[Record, MarcRecord]], stamp: Stamp, formats: Formats) -> list[Stored]:
    """Give each locked record its next version: this content, and the flags and `deleted_at` set on the instance."""
    authority_ids = [record.pk for record, _marc in entries if record.is_authority]
    states_before = authority_states(locked(authority_ids), formats)
    derived = [derive(marc, formats) for _record, marc in entries]
    stored = _prepared(entries, derived, formats)
    now = timezone.now()
    adapt = connection.ops.adapt_datetimefield_value
    for record, _marc in entries:
        record.version += 1
        record.updated_at = now
    assignments = ", ".join(f'"{column}" = %s' for column in [*_COLUMNS, "updated_at", "deleted_at"])
    with connection.cursor() as cursor:
        cursor.executemany(
            f"UPDATE {Record._meta.db_table} SET {assignments} WHERE id = %s",
            [[*_values(record), adapt(now), adapt(record.deleted_at), record.pk] for record, _marc in entries],
        )
    for ids in chunks((record.pk for record, _marc in entries), QUERY_SIZE):
        _forget_derived(ids)
    _add_dependants([record for record, _marc in entries], derived, stamp)
    recount_linked(states_before ^ authority_states((record for record, _marc in entries), formats))
    return stored


def derive_again(records: Sequence[Record], formats: Formats) -> None:
    """Derive the columns, links and index entries of these locked records again. Their version does not change."""
    derived = [derive(record.marc, formats) for record in records]
    for record, each in zip(records, derived, strict=True):
        if not each.columns.items() <= record.__dict__.items():
            record.__dict__.update(each.columns)
            record.save(update_fields=each.columns)
    _forget_derived([record.pk for record in records])
    _add_derived(records, derived)


def _prepared(
    entries: Sequence[tuple[Record, MarcRecord]], derived: Sequence[Derived], formats: Formats
) -> list[Stored]:
    contexts = contexts_of([marc for _record, marc in entries], formats, headings_only=True)
    stored = []
    for (record, marc), each in zip(entries, derived, strict=True):
        code = marc.format_code
        has_none = each.is_sound and not names_wrong_authority(marc, formats[code], contexts[code])
        findings = [] if has_none else check_within(contexts, record.mode, marc, formats, for_errors=True)
        record.__dict__.update(each.columns, document=each.document, error_count=count_errors(findings))
        stored.append(Stored(record, marc, findings))
    return stored


def _values(record: Record) -> list[Any]:
    return [record.__dict__[column] for column in _COLUMNS]


def _add_dependants(records: Sequence[Record], derived: Sequence[Derived], stamp: Stamp) -> None:
    ids = [record.pk for record in records]
    _add_revisions(ids, stamp)
    mark_changed(ids)
    _add_derived(records, derived)


def _add_derived(records: Sequence[Record], derived: Sequence[Derived]) -> None:
    pairs = list(zip(records, derived, strict=True))
    live = [(record.pk, each) for record, each in pairs if record.deleted_at is None]
    _insert_rows(Link, ["record_id", *LINK_COLUMNS], [(pk, *link) for pk, each in live for link in each.links])
    _insert_rows(MatchKey, ["record_id", "key"], [(pk, key) for pk, each in live for key in each.match_keys])
    write_entries([(record, each.entry) for record, each in pairs])


def _forget_derived(record_ids: Iterable[int]) -> None:
    for model in (Link, MatchKey):
        model.objects.filter(record_id__in=record_ids).delete()


def _add_revisions(record_ids: list[int], stamp: Stamp) -> None:
    content = ", ".join(_CONTENT)
    marks = [stamp.reason.value, stamp.author.pk if stamp.author else None, stamp.import_id, stamp.restored_version]
    with connection.cursor() as cursor:
        for ids in chunks(record_ids, QUERY_SIZE):
            cursor.execute(
                f"INSERT INTO {Revision._meta.db_table} "
                f"(record_id, created_at, {content}, reason, author_id, import_id, restored_version) "
                f"SELECT id, updated_at, {content}, %s, CAST(%s AS bigint), CAST(%s AS bigint), CAST(%s AS integer) "
                f"FROM {Record._meta.db_table} WHERE id IN ({_placeholders(len(ids))})",
                [*marks, *ids],
            )


def _insert_rows(
    model: type[models.Model], columns: list[str], rows: Sequence[Sequence[Any]], *, returning: bool = False
) -> list[int]:
    names = ", ".join(f'"{column}"' for column in columns)
    ids: list[int] = []
    with connection.cursor() as cursor:
        for chunk in chunks(rows, QUERY_SIZE // len(columns)):
            values = ", ".join([f"({_placeholders(len(columns))})"] * len(chunk))
            cursor.execute(
                f"INSERT INTO {model._meta.db_table} ({names}) VALUES {values}{' RETURNING id' if returning else ''}",
                [value for row in chunk for value in row],
            )
            if returning:
                ids += sorted(row[0] for row in cursor.fetchall())
    return ids


def _placeholders(count: int) -> str:
    return ", ".join(["%s"] * count)
