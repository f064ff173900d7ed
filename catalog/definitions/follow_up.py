"""After an edit of the tables, what was derived from them is brought up to date in the background."""

from functools import partial

from django.db import transaction

from catalog.definitions.trial import Formats, tags_differing, tags_judged_otherwise
from catalog.marc.definitions import Definitions
from catalog.marc.tables import ZoneTable
from catalog.models import Record


def queue_follow_up(before: Formats, after: Formats) -> None:
    """Call it in the transaction of any edit, of zones, types or code lists, with the formats on both sides of it."""
    for code in sorted(before.keys() & after.keys()):
        old, new = before[code], after[code]
        retyped = _record_kinds(old) != _record_kinds(new)
        rederived = None if retyped else tags_differing(old, new, _derived_from)
        rejudged = retyped or _codes(old) != _codes(new) or tags_judged_otherwise(old, new) != []
        if (rejudged or rederived) and Record.objects.filter(format_code=code).exists():
            transaction.on_commit(partial(_enqueue, code, rederived))


def _enqueue(format_code: str, tags: list[str] | None) -> None:
    # Imported late: the task saves through services that themselves read the tables.
    from catalog.tasks.tables import follow_tables

    follow_tables.enqueue(format_code, tags)


def _record_kinds(definitions: Definitions) -> object:
    """What decides a record's types, title and heading, and whether it may be linked."""
    types = [*definitions.document_types, *definitions.record_types]
    return (
        [(row.code, row.guide_codes, row.heading_tag, row.variant_tag) for row in types],
        definitions.title_tags,
        definitions.unlinkable_guide,
        definitions.authorities and _record_kinds(definitions.authorities),
    )


def _codes(definitions: Definitions) -> object:
    return {name: (table.partial, table.by_code.keys()) for name, table in definitions.code_lists.items()}


def _derived_from(table: ZoneTable, definitions: Definitions) -> object:
    """What a record's links, sort title and search entry read in this table; None if they read nothing."""
    is_heading = any(table.tag in (row.heading_tag, row.variant_tag) for row in definitions.record_types)
    if not (table.indexed_as or table.link_type or table.nonfiling_indicator or is_heading):
        return None
    special = {row.code: row.check_digit for row in table.subfields if row.check_digit or definitions.layout(row)}
    link = table.link_type, table.link_subfield
    return table.indexed_as, table.indexed_subfields, table.nonfiling_indicator, link, special
