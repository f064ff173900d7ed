"""Which linked records a change of their target would rewrite, and how."""

from collections.abc import Collection, Mapping

from django.conf import settings

from catalog.definitions.registry import current_formats
from catalog.links.linking import former_numbers, linking_ids
from catalog.marc.links import following as copies
from catalog.marc.links.copies import quoted_data
from catalog.marc.record import MarcRecord
from catalog.marc.tables.definitions import Definitions
from catalog.models import Record

_READ_UNDER_LOCK = 50


def copies_change(old: MarcRecord, new: MarcRecord, definitions: Definitions) -> bool:
    """Whether what links copy from this record, its heading or its title and ISSN, is no longer the same."""
    return quoted_data(old, definitions) != quoted_data(new, definitions)


def display_of(heading_display: str) -> str:
    """A record's own display option, else the site's."""
    return heading_display or settings.HEADING_DISPLAY


def following(
    record: Record, before: MarcRecord, after: MarcRecord, definitions: Definitions, former: Collection[str] = ()
) -> MarcRecord | None:
    """The record's content once its target has gone from `before` to `after`; None if it stays as it is."""
    marc = record.marc
    followed = copies.following(
        copies.renumbered(marc, former, after, definitions),
        before,
        after,
        definitions,
        display_of(record.heading_display),
    )
    return None if followed == marc else followed


def records_to_change(target: Record, marc: MarcRecord) -> int:
    """How many records saving `marc` over this one would rewrite."""
    formats = current_formats()
    if not copies_change(target.marc, marc, formats[target.format_code]):
        return 0
    return _count_following(target, marc, formats)


def may_change_records(target: Record, marc: MarcRecord) -> bool:
    """Say whether the save may rewrite other records. To be quick, it says yes unread if they are many."""
    if not copies_change(target.marc, marc, current_formats()[target.format_code]):
        return False
    return linking_ids(target)[_READ_UNDER_LOCK:].exists() or records_to_change(target, marc) > 0


def records_out_of_step(target: Record) -> int:
    """How many linked records do not hold the heading or the title as it stands."""
    return _count_following(target, target.marc, current_formats())


def _count_following(target: Record, after: MarcRecord, formats: Mapping[str, Definitions]) -> int:
    before, former = target.marc, former_numbers(target)
    linked = Record.objects.filter(pk__in=linking_ids(target))
    records = linked.only("document", "heading_display", "format_code").iterator()
    return sum(following(record, before, after, formats[record.format_code], former) is not None for record in records)
