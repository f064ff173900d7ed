"""What an edit of the tables would mean for the stored records."""

from collections.abc import Collection, Mapping, Sequence

from catalog.checking import check_many, count_errors
from catalog.definitions.registry import current_formats
from catalog.definitions.trial import Formats, formats_with, holders, tags_judged_otherwise
from catalog.marc.tables import ZoneTable
from catalog.models import Record


def newly_in_error(format_code: str, tables: Sequence[ZoneTable], *, deleted: Collection[str] = ()) -> list[int]:
    """The ids of the live records that have no error now, and would have one. The tables must be consistent.

    A reference table serves its whole family, so authorities may be among them.
    """
    before = current_formats()
    after = formats_with(before, format_code, tables, deleted)
    return newly_failing(before, after, {code: tags_judged_otherwise(before[code], after[code]) for code in before})


def newly_failing(before: Formats, after: Formats, concerned: Mapping[str, Collection[str] | None]) -> list[int]:
    """`concerned` gives, by format, the tags of the records to look at, as `holders` takes them."""
    found: list[int] = []
    for code, tags in concerned.items():
        for page in holders(code, tags):
            # The stored count is not trusted: it may still be following an earlier edit.
            failing = _in_error(page, after)
            found += {record.pk for record in failing} - {record.pk for record in _in_error(failing, before)}
    return sorted(found)


def _in_error(records: list[Record], formats: Formats) -> list[Record]:
    findings = check_many([(record.marc, record.mode) for record in records], formats)
    return [record for record, own in zip(records, findings, strict=True) if count_errors(own)]
