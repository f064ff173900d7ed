"""What undoing a batch gives back to each of its records. Later work is never undone."""

from collections.abc import Sequence

from django.db.models import F
from django.utils.translation import gettext as _

from catalog.batches.protection import own_data
from catalog.marc.record import MarcRecord, from_document, same_content, with_computed_lengths
from catalog.marc.tables.definitions import Definitions, Formats
from catalog.models import BatchItem, Record
from catalog.records.many import Edit


def restorations(
    items: Sequence[BatchItem], records: Sequence[Record], formats: Formats
) -> tuple[list[Edit], dict[int, str]]:
    """Return the edits that undo these items, and why the other records stay as they are."""
    found, written = _documents(items, 0), _documents(items, 1)
    edits, reasons = [], {}
    for record in records:
        before = from_document(found[record.pk])
        if record.deleted_at:
            reasons[record.pk] = _("Mise à la corbeille depuis : elle y reste telle quelle.")
        elif record.document == written[record.pk]:
            edits.append((record, before))
        elif same_content(record.marc, before):
            continue
        elif marc := _with_later_copies(
            before, from_document(written[record.pk]), record.marc, formats[record.format_code]
        ):
            edits.append((record, marc))
        else:
            reasons[record.pk] = _("Modifiée depuis : elle reste telle quelle.")
    return edits, reasons


def _documents(items: Sequence[BatchItem], later: int) -> dict[int, str]:
    """Return each record's content at the version that the batch found, or so many versions later."""
    revisions = BatchItem.objects.filter(
        pk__in=[item.pk for item in items], record__revisions__version=F("version") + later
    )
    return dict(revisions.values_list("record", "record__revisions__document"))


def _with_later_copies(
    found: MarcRecord, written: MarcRecord, current: MarcRecord, definitions: Definitions
) -> MarcRecord | None:
    """Keep in the restored content any heading that was carried into the record since, even by the batch itself."""
    if len(written.zones) != len(current.zones) or not same_content(written, current._replace(zones=written.zones)):
        return None
    later = {old: new for old, new in zip(written.zones, current.zones, strict=True) if old != new}
    for old, new in later.items():
        table = definitions.zones.get(old.tag)
        if old not in found.zones or own_data(old, table) != own_data(new, table):
            return None
    return with_computed_lengths(found._replace(zones=tuple(later.get(zone, zone) for zone in found.zones)))
