"""Carrying an authority's heading, or a record's title and ISSN, into the records that copy them.

The work is a `Propagation` row, written in the transaction that saves the target. Each chunk of records is one
transaction that also moves the row's mark, so whatever stops a run, the next one goes on from there.
"""

from django.contrib.auth.models import User
from django.db import transaction

from catalog.definitions.registry import current_formats
from catalog.links.copying import copies_change, following
from catalog.links.linking import former_numbers, linking_ids
from catalog.marc.coded import marked_corrected
from catalog.marc.record import MarcRecord, Zone, from_document, with_computed_lengths
from catalog.marc.tables.definitions import Formats
from catalog.models import MergeStep, Propagation, Reason, Record
from catalog.records import rows
from catalog.records.rows import Stamp
from catalog.support.pacing import Pace
from catalog.work.queue import schedule

# Up to one chunk is done while the cataloguer waits.
CHUNK_SIZE = 100
_WORKS_WHILE_WAITING = 5


def plan(
    target: Record, previous_document: str, author: User | None, formats: Formats, merge_id: int | None = None
) -> Propagation | None:
    """Note the work that the save of `target` calls for, if what links copy from it has changed."""
    before = from_document(previous_document)
    if not copies_change(before, target.marc, formats[target.format_code]) or not linking_ids(target).exists():
        return None
    return Propagation.objects.create(
        authority=target, author=author, previous_document=previous_document, merge_id=merge_id
    )


def refresh_all(authority: Record, author: User | None) -> None:
    """Bring every linked record into line with this one as it stands."""
    start(Propagation.objects.create(authority=authority, author=author, previous_document=authority.document))


def start(propagation: Propagation, *, in_background: bool = False) -> None:
    if in_background or linking_ids(propagation.authority)[CHUNK_SIZE:].exists():
        schedule("headings.propagate_heading", propagation.pk)
    else:
        run(propagation.pk)


def run(propagation_id: int) -> None:
    """Carry the change into every linked record. This is safe to repeat, and to run in several processes at once."""
    pace, goes_on = Pace(), True
    while goes_on:
        with pace.giving_way():
            goes_on = advance(propagation_id)


def finish_pending() -> int:
    """Finish whatever was interrupted. Returns the number of propagations that were waiting."""
    pending = list(Propagation.objects.order_by("pk").values_list("pk", flat=True))
    for propagation_id in pending:
        run(propagation_id)
    return len(pending)


@transaction.atomic
def advance(propagation_id: int) -> bool:
    """Do the next chunk. Returns whether more may remain."""
    propagation = Propagation.objects.select_for_update().filter(pk=propagation_id).first()
    if propagation is None:
        return False
    authority = propagation.authority
    ids = list(linking_ids(authority).filter(record_id__gt=propagation.last_record_id)[:CHUNK_SIZE])
    records = rows.locked(ids)
    authority.refresh_from_db()  # only now: a later heading may have been carried into them while we waited
    before, merge_id = from_document(propagation.previous_document), propagation.merge_id
    written = _refresh(records, before, authority, propagation.author, merge_id)
    if merge_id:
        MergeStep.objects.bulk_create(
            MergeStep(merge_id=merge_id, record=each, version=each.version) for each in written
        )
    if len(ids) < CHUNK_SIZE:
        propagation.delete()
        return False
    propagation.last_record_id = ids[-1]
    propagation.save(update_fields=["last_record_id"])
    return True


@transaction.atomic
def refresh_record(record: Record, authority: Record, author: User | None) -> bool:
    """Bring one record into line with one of its targets, and say whether it changed."""
    return bool(_refresh(rows.locked([record.pk]), authority.marc, authority, author))


def _refresh(
    records: list[Record], before: MarcRecord, target: Record, author: User | None, merge_id: int | None = None
) -> list[Record]:
    formats, after, former = current_formats(), target.marc, former_numbers(target)
    entries = []
    for record in records:
        definitions = formats[record.format_code]
        if not record.deleted_at and (marc := following(record, before, after, definitions, former)):
            marc = _without_new_twins(marc, record.marc) if merge_id else marc
            entries.append((record, with_computed_lengths(marked_corrected(marc, definitions))))
    reason = Reason.MERGED if merge_id else Reason.HEADING if after.is_authority else Reason.LINK
    rewrite_linking(entries, Stamp(reason, author), merge_id)
    return [record for record, _marc in entries]


def _without_new_twins(marc: MarcRecord, before: MarcRecord) -> MarcRecord:
    """A record that named both of two merged records in the very same way names the one kept once."""
    zones: list[Zone] = []
    for zone in marc.zones:
        if zones.count(zone) < max(1, before.zones.count(zone)):
            zones.append(zone)
    return marc._replace(zones=tuple(zones))


def rewrite_linking(
    entries: list[tuple[Record, MarcRecord]], stamp: Stamp, merge_id: int | None = None, *, in_background: bool = False
) -> None:
    """Store locked records whose links have changed.

    A work is quoted with its author's name, so a change to that name goes on to the records that link to the work.
    """
    formats = current_formats()
    previous = [(record, record.document) for record, _marc in entries if record.is_authority]
    rows.rewrite(entries, stamp, formats)
    works = list(filter(None, (plan(*each, stamp.author, formats, merge_id) for each in previous)))
    for pending in works:
        start(pending, in_background=in_background or len(works) > _WORKS_WHILE_WAITING)
