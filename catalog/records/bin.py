"""The bin. A binned record keeps its content and history, and leaves the lists, searches, exports and link counts."""

from collections.abc import Sequence

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from catalog.definitions.registry import current_formats
from catalog.links.linking import is_linked, linking_ids, links_are_incomplete
from catalog.marc.folding import plain
from catalog.models import Merge, Reason, Record
from catalog.records import rows
from catalog.records.identifiers import claim_identifier
from catalog.records.refusals import SaveRefused
from catalog.records.rows import Stamp
from catalog.records.saving import editable


def binned_records(query: str = "") -> QuerySet[Record]:
    """Return the binned records whose 001 or title fits the query, latest first. The search index lacks them."""
    records = Record.objects.binned().order_by("-deleted_at", "-pk")
    if not query:
        return records
    # `sort_title` is folded but lacks the opening article, which `title` has.
    words = [Q(sort_title__contains=word) | Q(title__icontains=word) for word in plain(query).split()]
    return records.filter(Q(identifier__icontains=query) | Q(title__icontains=query) | Q(*words))


@transaction.atomic
def bin_record(record: Record, *, author: User | None, base_version: int, import_id: int | None = None) -> Record:
    current = editable(record, base_version)
    if current.is_authority and not is_linked(current) and links_are_incomplete():
        raise SaveRefused(
            _("Les liens du catalogue sont en cours de calcul : attendez la fin pour supprimer une autorité.")
        )
    if current.is_authority and is_linked(current):
        count = linking_ids(current).count()
        message = ngettext(
            "Cette autorité ne peut pas être supprimée : %(count)d notice l’utilise. Retirez d’abord ce lien.",
            "Cette autorité ne peut pas être supprimée : %(count)d notices l’utilisent. Retirez d’abord ces liens.",
            count,
        )
        raise SaveRefused(message % {"count": count})
    bin_locked([current], Stamp(Reason.BINNED, author, import_id))
    return current


def bin_locked(records: Sequence[Record], stamp: Stamp) -> None:
    """Bin records that come from `rows.locked`, asking no question."""
    now = timezone.now()
    for record in records:
        record.deleted_at = now
    rows.rewrite([(record, record.marc) for record in records], stamp, current_formats())


@transaction.atomic
def unbin_record(record: Record, *, author: User | None, import_id: int | None = None) -> Record:
    """Take a record out of the bin. This is refused if a live record has taken its 001 meanwhile."""
    (current,) = rows.locked([record.pk])
    if current.deleted_at:
        if Merge.objects.in_force().filter(dropped=current).exists():
            raise SaveRefused(_("Cette notice a été fusionnée dans une autre : annulez la fusion depuis sa page."))
        marc = current.marc
        claim_identifier(marc)
        current.deleted_at = None
        rows.rewrite([(current, marc)], Stamp(Reason.UNBINNED, author, import_id), current_formats())
    return current
