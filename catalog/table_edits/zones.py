"""A zone, as a table to edit."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from catalog.marc.record import GUIDE_TAG
from catalog.marc.tables.definitions import Formats, joined
from catalog.marc.tables.rows import ZoneTable
from catalog.models import TableChange
from catalog.table_edits.tables import EditableTable
from catalog.table_edits.tags import tag_fault
from catalog.wording.findings import tag_name


def formats_with(
    formats: Formats, format_code: str, tables: Sequence[ZoneTable], deleted: Collection[str] = ()
) -> Formats:
    """Return the formats as they would be with these zones, and without the tags `deleted`."""
    zones = {**formats[format_code].zones, **{table.tag: table for table in tables}}
    edited = replace(formats[format_code], zones={tag: table for tag, table in zones.items() if tag not in deleted})
    return joined({**formats, format_code: edited}.values())


@dataclass(frozen=True)
class EditableZone(EditableTable[ZoneTable]):
    kind = TableChange.Kind.ZONE
    value_type = ZoneTable

    format_code: str
    tag: str

    @property
    def name(self) -> str:
        return tag_name(self.tag)

    @property
    def address(self) -> dict[str, str]:
        return {"format_code": self.format_code, "key": self.tag}

    def value_in(self, formats: Formats) -> ZoneTable | None:
        return formats[self.format_code].zones.get(self.tag)

    def written_into(self, formats: Formats, value: ZoneTable | None) -> Formats:
        return formats_with(formats, self.format_code, [value] if value else [], [] if value else [self.tag])

    def faults(self, old: ZoneTable | None, new: ZoneTable | None) -> Iterator[str]:
        if old is None and (fault := tag_fault(self.tag)):
            yield fault
        if new is None and self.tag == GUIDE_TAG:
            yield _("Le Guide ne peut pas être supprimé : toute notice en a un.")
