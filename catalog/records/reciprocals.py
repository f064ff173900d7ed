"""Writing, in the target of a link, the link back that it calls for."""

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from catalog.definitions.registry import current_formats
from catalog.links.linking import former_numbers
from catalog.links.targets import records_by_number
from catalog.marc.coded import marked_corrected
from catalog.marc.links.following import renumbered
from catalog.marc.links.reciprocals import Reciprocals, answering, reciprocals_of
from catalog.marc.record import MarcRecord, with_computed_lengths
from catalog.models import Reason, Record
from catalog.records import rows
from catalog.records.rows import Stamp


def lock_with_targets(record: Record, marc: MarcRecord) -> None:
    """Lock the record together with those that its save may change, so that two saves never wait for each other."""
    definitions = current_formats()[record.format_code]
    numbers = [number for each in (record.marc, marc) for number in reciprocals_of(each, definitions)]
    rows.locked([record.pk, *(target.pk for target in records_by_number(numbers, record.format_code).values())])


@transaction.atomic
def answer_changes(record: Record, before: MarcRecord | None, author: User | None) -> list[Record]:
    """Add, change or remove the links back, as the record's links have changed. Returns the records rewritten."""
    definitions = current_formats()[record.format_code]
    old, new = reciprocals_of(before, definitions) if before else {}, reciprocals_of(record.marc, definitions)
    changed = [number for number in old.keys() | new.keys() if old.get(number) != new.get(number)]
    return _answer(record, changed, old, new, author)


@transaction.atomic
def answer_link(record: Record, number: str, author: User | None) -> list[Record]:
    """Give one target the links back that it lacks."""
    return _answer(record, [number], {}, reciprocals_of(record.marc, current_formats()[record.format_code]), author)


def _answer(
    record: Record, numbers: list[str], old: Reciprocals, new: Reciprocals, author: User | None
) -> list[Record]:
    formats, source = current_formats(), record.marc
    definitions = formats[record.format_code]
    if not numbers:
        return []
    # A target may answer to several numbers, and so may the record.
    targets, former = records_by_number({*old, *new}, record.format_code), former_numbers(record)
    entries = []
    for target in rows.locked({targets[number].pk for number in numbers if number in targets} - {record.pk}):
        marc, own = target.marc, [number for number in sorted(targets) if targets[number].pk == target.pk]
        before, after = (
            {tag: codes for number in own for tag, codes in each.get(number, {}).items()} for each in (old, new)
        )
        answered = answering(renumbered(marc, former, source, definitions), source, before, after, definitions)
        if answered != marc and not target.deleted_at:
            entries.append((target, with_computed_lengths(marked_corrected(answered, definitions))))
    return [stored.record for stored in rows.rewrite(entries, Stamp(Reason.LINK, author), formats)]


def answered_notice(target: Record) -> str:
    return _("Le lien inverse est mis à jour dans « %(title)s ».") % {"title": target}
