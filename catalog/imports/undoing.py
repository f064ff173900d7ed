"""Undoing a batch: what it created goes to the bin, and what it replaced comes back. Later work is never undone."""

from django.db.models import Exists, OuterRef, Q
from django.utils.translation import gettext as _

from catalog.definitions.registry import current_formats
from catalog.imports.notes import note
from catalog.imports.turns import step
from catalog.imports.unbinning import bring_back_binned
from catalog.links.linking import twins_of
from catalog.marc.tables.link_rows import TO_AUTHORITIES
from catalog.models import ImportBatch, ImportNote, ImportStatus, Link, NoteKind, Reason, Record, Revision
from catalog.records import rows
from catalog.records.bin import bin_locked
from catalog.records.history import holds_same, take_content
from catalog.records.rows import Stamp
from catalog.support.pacing import Pace

CHUNK_SIZE = 200


def undo_import(batch: ImportBatch) -> None:
    """The caller has taken the batch's turn. Authorities come last, once the batch's own links to them are gone."""
    written = Revision.objects.filter(import_id=batch.pk, reason__in=[Reason.IMPORTED, Reason.REPLACED])
    pace = Pace()
    for is_authority in (False, True):
        of_kind = written.filter(record__is_authority=is_authority).order_by("record_id")
        last = 0
        while revisions := list(of_kind.filter(record_id__gt=last)[:CHUNK_SIZE]):
            last = revisions[-1].record_id
            with pace.giving_way(), step(batch):
                _undo_chunk(batch, _still_to_do(batch, revisions))
                batch.percent = min(100, 100 * (batch.undone_count + batch.kept_count) // max(batch.written_count, 1))
    bring_back_binned(batch)
    with step(batch):
        batch.status = ImportStatus.UNDONE
        batch.pieces.all().delete()


def _still_to_do(batch: ImportBatch, revisions: list[Revision]) -> dict[int, Revision]:
    """Return what is to be undone, by record, leaving out what an interrupted run has dealt with."""
    by_record = {revision.record_id: revision for revision in revisions}
    undone = Revision.objects.filter(import_id=batch.pk, record_id__in=by_record, reason=Reason.IMPORT_UNDONE)
    kept = batch.notes.filter(kind=NoteKind.KEPT, record_id__in=by_record)
    done = {*undone.values_list("record_id", flat=True), *kept.values_list("record_id", flat=True)}
    return {pk: revision for pk, revision in by_record.items() if pk not in done}


def _undo_chunk(batch: ImportBatch, written: dict[int, Revision]) -> None:
    records = rows.locked(written)
    earlier = _replaced_revisions([revision for revision in written.values() if revision.reason == Reason.REPLACED])
    in_use = _numbers_used_since(batch, records)
    to_bin, to_restore, kept = [], [], []
    for record in records:
        was_created = record.pk not in earlier
        if record.deleted_at:
            if not was_created:
                kept.append((record, _("Mise à la corbeille depuis l’import : elle y reste telle quelle.")))
        elif not holds_same(record, written[record.pk]):
            kept.append((record, _("Modifiée depuis l’import : elle reste telle quelle.")))
        elif not was_created:
            to_restore.append((record, take_content(record, earlier[record.pk])))
        elif (record.family, record.number, record.is_authority) in in_use and not twins_of(record).filter(
            pk__lt=record.pk
        ).exists():
            why = (
                _("Des notices enregistrées depuis l’import sont liées à cette autorité.")
                if record.is_authority
                else _("Des notices enregistrées depuis l’import sont liées à celle-ci.")
            )
            kept.append((record, why))
        else:
            to_bin.append(record)
    stamp = Stamp(Reason.IMPORT_UNDONE, batch.undone_by, batch.pk)
    bin_locked(to_bin, stamp)
    rows.rewrite(to_restore, stamp, current_formats())
    ImportNote.objects.bulk_create(note(batch, NoteKind.KEPT, why, record=record) for record, why in kept)
    batch.undone_count += len(to_bin) + len(to_restore)
    batch.kept_count += len(kept)


def _replaced_revisions(replacements: list[Revision]) -> dict[int, Revision]:
    wanted = Q(pk__in=[])
    for version in {revision.version for revision in replacements}:
        ids = [revision.record_id for revision in replacements if revision.version == version]
        wanted |= Q(record_id__in=ids, version=version - 1)
    return {revision.record_id: revision for revision in Revision.objects.filter(wanted)}


def _numbers_used_since(batch: ImportBatch, records: list[Record]) -> set[tuple[str, str, bool]]:
    """Return the numbers that records saved since the import link to.

    Older links do not count: they named an absent authority before the import, and will again.
    """
    numbers = [record.number for record in records if record.number]
    links = Link.objects.filter(number__in=numbers, record__updated_at__gte=batch.started_at)
    # What the import or its undoing wrote last is no later work: its records name one another.
    own = Revision.objects.filter(import_id=batch.pk, record=OuterRef("record"), version=OuterRef("record__version"))
    found = links.exclude(Exists(own)).values_list("family", "number", "kind").distinct()
    return {(family, number, kind in TO_AUTHORITIES) for family, number, kind in found}
