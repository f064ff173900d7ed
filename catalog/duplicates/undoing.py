"""Undoing a merge. In a record that was edited since, only the zones that are still as the merge left them go back."""

from collections import Counter

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.definitions.registry import current_formats
from catalog.marc.corrections import with_zone_in_order
from catalog.marc.record import MarcRecord, same_content, with_computed_lengths
from catalog.models import Merge, MergeStep, Propagation, Reason, Record, Revision
from catalog.records import propagation, rows
from catalog.records.bin import unbin_record
from catalog.records.rows import Stamp
from catalog.records.saving import SaveRefused
from catalog.support.pacing import Pace
from catalog.work.queue import schedule

CHUNK_SIZE = 100


@transaction.atomic
def undo_merge(merge: Merge, author: User | None) -> None:
    """Bring the dropped record back, then its links: at once if they are few, or else in the background."""
    Propagation.objects.filter(merge=merge).delete()
    merge = Merge.objects.select_for_update().get(pk=merge.pk)
    if merge.undone_at:
        raise SaveRefused(_("Cette fusion est déjà annulée."))
    if merge.answered_by_id != merge.kept_id:
        raise SaveRefused(_("La notice gardée a été fusionnée à son tour : annulez d’abord cette fusion-là."))
    merge.undone_at, merge.undone_by = timezone.now(), author
    merge.save()
    unbin_record(merge.dropped, author=author)
    _give_back_numbers(merge.dropped, merge.dropped)
    rows.derive_again(rows.locked([merge.kept_id, merge.dropped_id]), current_formats())
    if merge.steps.all()[CHUNK_SIZE:].exists():
        schedule("merges.undo_merge", merge.pk)
    else:
        undo_steps(merge.pk)


def _give_back_numbers(kept: Record, answering: Record) -> None:
    for earlier in kept.merges.filter(undone_at__isnull=True):
        earlier.answered_by = answering
        earlier.save()
        _give_back_numbers(earlier.dropped, answering)


def undo_steps(merge_id: int) -> None:
    """Take back what the merge changed in other records. This is safe to repeat after a crash."""
    pace, goes_on = Pace(), True
    while goes_on:
        with pace.giving_way():
            goes_on = _undo_chunk(merge_id)


@transaction.atomic
def _undo_chunk(merge_id: int) -> bool:
    merge = Merge.objects.select_for_update().get(pk=merge_id)
    # The latest first, and one a record: a merge may have written the record that it kept twice.
    steps = {
        step.record_id: step for step in reversed(merge.steps.filter(is_left=False).order_by("-version")[:CHUNK_SIZE])
    }
    wanted = (Q(record_id=pk, version__in=[step.version - 1, step.version]) for pk, step in steps.items())
    revisions = Revision.objects.filter(Q(*wanted, _connector=Q.OR)) if steps else ()
    versions = {(revision.record_id, revision.version): revision.marc for revision in revisions}
    entries, left = [], []
    for record in rows.locked(steps):
        step = steps[record.pk]
        marc, is_whole = _reverted(
            record.marc, versions[record.pk, step.version - 1], versions[record.pk, step.version]
        )
        if marc != record.marc:
            entries.append((record, marc))
        if not is_whole:
            left.append(step.pk)
    # A work's heading is carried on only afterwards: now, it would change records that are still to be given back.
    propagation.rewrite_linking(entries, Stamp(Reason.MERGE_UNDONE, merge.undone_by), in_background=True)
    MergeStep.objects.filter(pk__in=left).update(is_left=True)
    MergeStep.objects.filter(pk__in=[step.pk for step in steps.values()], is_left=False).delete()
    return bool(steps)


def _reverted(current: MarcRecord, before: MarcRecord, after: MarcRecord) -> tuple[MarcRecord, bool]:
    """The record without the change from `before` to `after`, and whether all of that change could be taken back."""
    if same_content(current, after):
        return before, True
    removed, added = (
        list((Counter(one.zones) - Counter(other.zones)).elements())
        for one, other in ((before, after), (after, before))
    )
    zones, is_whole = list(current.zones), True
    for zone in added:
        former = next((each for each in removed if each.tag == zone.tag), None)
        if former:
            removed.remove(former)
        if zone in zones:
            place = zones.index(zone)
            zones[place : place + 1] = [former] if former else []
        elif not zone.is_control:
            is_whole = False
    marc = current._replace(zones=tuple(zones))
    for zone in removed:
        marc = with_zone_in_order(marc, zone)
    return with_computed_lengths(marc), is_whole
