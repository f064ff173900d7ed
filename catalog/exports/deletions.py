"""Records in the bin as deletion stubs, which tell another system to drop its copies."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet

from catalog.conversion import Conversion
from catalog.exports.exporting import Export
from catalog.models import Record


def deleted_records(since: datetime | None, *, authorities: bool) -> QuerySet[Record]:
    """Select those that a stub can name: they have a 001, and no live record has the same one."""
    namesakes = Record.objects.live().filter(identifier=OuterRef("identifier"), format_code=OuterRef("format_code"))
    records = Record.objects.binned().filter(~Exists(namesakes), is_authority=authorities).exclude(identifier="")
    return records.filter(deleted_at__gte=since) if since else records


class DeletionsExport(Export):
    def _outgoing(self, rows: list[tuple[Any, ...]]) -> Iterable[Conversion]:
        return (Conversion(each.record.deletion_stub()) if each.record else each for each in super()._outgoing(rows))
