"""Which records hold work done in this catalogue, that a replacement would set aside."""

from collections.abc import Collection

from catalog.models import Reason, Revision

_BY_HAND = (Reason.CREATED, Reason.EDITED, Reason.BATCH, Reason.RESTORED)


def edited_here(record_ids: Collection[int], *, before_import: int | None = None) -> set[int]:
    """Return the ids of the records that hold local work. What an import replaced counts only if it was undone."""
    if not record_ids:
        return set()
    revisions = Revision.objects.filter(record_id__in=record_ids).order_by("record_id", "version")
    edited: set[int] = set()
    overwritten: set[tuple[int, int | None]] = set()
    for pk, reason, import_id in revisions.values_list("record_id", "reason", "import_id"):
        if reason in _BY_HAND or (reason == Reason.IMPORT_UNDONE and (pk, import_id) in overwritten):
            edited.add(pk)
        elif reason == Reason.REPLACED and pk in edited and not (import_id and import_id == before_import):
            edited.remove(pk)
            overwritten.add((pk, import_id))
    return edited
