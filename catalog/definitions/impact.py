"""What an edit of the tables would mean for the stored records."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from catalog.checking import check_many, count_errors
from catalog.definitions.registry import current_formats
from catalog.definitions.trial import Formats, formats_with, holders, tags_judged_otherwise
from catalog.marc.tables import ZoneTable
from catalog.models import Record


class Comparison(NamedTuple):
    """The tables on both sides of an edit. They must be consistent."""

    before: Formats
    after: Formats
    concerned: Mapping[str, Collection[str] | None]  # by format, the tags of the records to look at, as for `holders`

    def newly_in_error(self, among: range | None = None) -> list[int]:
        """The ids of the live records that have no error now, and would have one."""
        found: list[int] = []
        for code, tags in self.concerned.items():
            for page in holders(code, tags, among):
                # The stored count is not trusted: it may still be following an earlier edit.
                failing = _in_error(page, self.after)
                found += {record.pk for record in failing} - {record.pk for record in _in_error(failing, self.before)}
        return sorted(found)


def compare_zones(format_code: str, tables: Sequence[ZoneTable], *, deleted: Collection[str] = ()) -> Comparison:
    """A reference table serves its whole family, so authorities may be concerned too."""
    before = current_formats()
    after = formats_with(before, format_code, tables, deleted)
    return Comparison(before, after, {code: tags_judged_otherwise(before[code], after[code]) for code in before})


def _in_error(records: list[Record], formats: Formats) -> list[Record]:
    findings = check_many([(record.marc, record.mode) for record in records], formats)
    return [record for record, own in zip(records, findings, strict=True) if count_errors(own)]
