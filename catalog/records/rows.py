"""Writing records with all that follows from them: columns, a revision, links and the search index.

No rule is applied here. Callers hold a transaction, and have read the records that they rewrite through `locked`.
"""

from collections.abc import Iterable, Mapping, Sequence
from operator import itemgetter
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import connection
from django.db.models import QuerySet
from django.db.models.base import ModelState
from django.utils import timezone
from msgspec.structs import asdict

from catalog.marc.findings import Finding
from catalog.marc.record import MarcRecord, same_content
from catalog.marc.tables.definitions import Formats
from catalog.models import Link, MatchKey, Reason, Record, Revision
from catalog.records.changes import mark_changed
from catalog.records.checking import check_many, count_errors
from catalog.records.columns import Columns
from catalog.records.deriving import LINK_COLUMNS, Derived, derive
from catalog.records.error_counts import authority_states, headings_in_doubt, recount_linked
from catalog.search.indexing import write_entries
from catalog.support.chunks import QUERY_SIZE, among, chunks
from catalog.support.inserting import insert_rows

_CONTENT = ["document", "retrospective", "imported", "heading_display", "version"]
_COLUMNS = [*_CONTENT, "is_example", *Columns.__struct_fields__, "error_count"]
_values = itemgetter(*_COLUMNS)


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
    return [record for held in _locking(record_ids) for record in held]


def lock(record_ids: Iterable[int]) -> dict[int, int]:
    """Lock them likewise, and return only the version of each."""
    return dict(row for held in _locking(record_ids) for row in held.values_list("pk", "version"))


def _locking(record_ids: Iterable[int]) -> list[QuerySet[Record]]:
    held = Record.objects.select_for_update(no_key=True).order_by("pk")
    return [held.filter(pk__in=among(ids)) for ids in chunks(sorted(record_ids), QUERY_SIZE)]


def insert(
    entries: Sequence[tuple[Record, MarcRecord]], stamp: Stamp, formats: Formats, derived: Sequence[Derived] = ()
) -> list[Stored]:
    """Store unsaved `Record`s, which carry only their flags, each with its content. Ids follow the order given.

    A caller that has already worked out what is `derived` from each, under these formats, passes it on.
    """
    derived = derived or [derive(marc, formats) for _record, marc in entries]
    stored = _prepared(entries, derived, formats)
    now = timezone.now()
    times, alias = (connection.ops.adapt_datetimefield_value(now),) * 2, connection.alias
    rows = [_values(record.__dict__) + times for record, _marc in entries]
    ids = insert_rows(Record, [*_COLUMNS, "created_at", "updated_at"], rows, "RETURNING id")
    for (record, _marc), (pk,) in zip(entries, sorted(ids), strict=True):
        record.id, record.created_at, record.updated_at = pk, now, now
        record._state.adding, record._state.db = False, alias
    _add_dependants([record for record, _marc in entries], derived, stamp)
    recount_linked(authority_states(entries, formats))
    return stored


def insert_imported(
    marcs: Sequence[MarcRecord], stamp: Stamp, formats: Formats, derived: Sequence[Derived] = ()
) -> list[Stored]:
    """Do as `insert` does, with the flags of imported records."""
    flags = Record(imported=True).__dict__
    records = [Record.__new__(Record) for _marc in marcs]  # the constructor would take a twentieth of an import
    for record in records:
        record.__dict__.update(flags, _state=ModelState())
    return insert(list(zip(records, marcs, strict=True)), stamp, formats, derived)


def rewrite(
    entries: Sequence[tuple[Record, MarcRecord]], stamp: Stamp, formats: Formats, derived: Sequence[Derived] = ()
) -> list[Stored]:
    """Give each locked record its next version: this content, and the flags and `deleted_at` set on the instance."""
    authority_ids = [record.pk for record, _marc in entries if record.is_authority]
    states_before = authority_states([(record, record.marc) for record in locked(authority_ids)], formats)
    derived = derived or [derive(marc, formats) for _record, marc in entries]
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
            [[*_values(record.__dict__), adapt(now), adapt(record.deleted_at), record.pk] for record, _marc in entries],
        )
    for ids in chunks((record.pk for record, _marc in entries), QUERY_SIZE):
        _forget_derived(ids)
    _add_dependants([record for record, _marc in entries], derived, stamp)
    recount_linked(states_before ^ authority_states(entries, formats))
    return stored


def rewrite_imported(marcs: Mapping[int, MarcRecord], stamp: Stamp, formats: Formats) -> list[Stored]:
    """Lock the records of these ids, and give imported content to those that are live and do not have it yet."""
    entries = [
        (record, marcs[record.pk])
        for record in locked(marcs)
        if record.deleted_at is None and not same_content(record.marc, marcs[record.pk])
    ]
    for record, _marc in entries:
        record.imported, record.is_example = True, False
    return rewrite(entries, stamp, formats)


def derive_again(records: Sequence[Record], formats: Formats) -> None:
    """Derive the columns, links and index entries of these locked records again. Their version does not change."""
    derived = [derive(record.marc, formats) for record in records]
    for record, each in zip(records, derived, strict=True):
        columns = asdict(each.columns)
        if not columns.items() <= record.__dict__.items():
            record.__dict__.update(columns)
            record.save(update_fields=columns)
    _forget_derived([record.pk for record in records])
    _add_derived(records, derived)


def findings_for_errors(
    entries: Sequence[tuple[Record, MarcRecord]], derived: Sequence[Derived], formats: Formats
) -> list[list[Finding]]:
    """Return findings that hold every error of each record. It is validated only if `derived` cannot tell."""
    in_doubt = headings_in_doubt((link for each in derived if each.errors is not None for link in each.links), formats)
    known = [each.errors if not in_doubt or in_doubt.isdisjoint(each.links) else None for each in derived]
    unknown = [(marc, record.mode) for (record, marc), errors in zip(entries, known, strict=True) if errors is None]
    checked = iter(check_many(unknown, formats, for_errors=True))
    return [next(checked) if errors is None else errors for errors in known]


def _prepared(
    entries: Sequence[tuple[Record, MarcRecord]], derived: Sequence[Derived], formats: Formats
) -> list[Stored]:
    stored, all_findings = [], findings_for_errors(entries, derived, formats)
    for (record, marc), each, findings in zip(entries, derived, all_findings, strict=True):
        record.__dict__.update(asdict(each.columns), document=each.document, error_count=count_errors(findings))
        stored.append(Stored(record, marc, findings))
    return stored


def _add_dependants(records: Sequence[Record], derived: Sequence[Derived], stamp: Stamp) -> None:
    ids = [record.pk for record in records]
    _add_revisions(ids, stamp)
    mark_changed(ids)
    _add_derived(records, derived)


def _add_derived(records: Sequence[Record], derived: Sequence[Derived]) -> None:
    pairs = list(zip(records, derived, strict=True))
    live = [(record.pk, each) for record, each in pairs if record.deleted_at is None]
    insert_rows(Link, ["record_id", *LINK_COLUMNS], [(pk, *link) for pk, each in live for link in each.links])
    insert_rows(MatchKey, ["record_id", "key"], [(pk, key) for pk, each in live for key in each.match_keys])
    write_entries([(record, each.entry) for record, each in pairs])


def _forget_derived(record_ids: list[int]) -> None:
    for model in (Link, MatchKey):
        model.objects.filter(record_id__in=among(record_ids)).delete()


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


def _placeholders(count: int) -> str:
    return ", ".join(["%s"] * count)
