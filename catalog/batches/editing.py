"""Applying a batch's operations to some records, for a preview or for good."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.batches.operations import Operation
from catalog.batches.protection import LeftAlone
from catalog.definitions.registry import current_formats
from catalog.marc.findings import WARNING, Finding
from catalog.marc.links.reciprocals import has_reciprocal_zone
from catalog.marc.record import MarcRecord, same_content
from catalog.marc.tables.definitions import Definitions, Formats
from catalog.models import Record
from catalog.records.checking import check, findings_brought_in
from catalog.records.many import Edit, refusals_of
from catalog.records.reciprocals import LinkChange, link_change, links_back, unanswered
from catalog.records.refusals import HasErrors, SaveRefused
from catalog.support.chunks import chunks
from catalog.wording.findings import describe, locate

CHUNK_SIZE = 200

_FINDINGS_QUOTED = 3
_MENDED_BY_LINKS_BACK = ("missingReciprocal", "reciprocalDiffers")


class RecordOutcome(NamedTuple):
    """A record would get the content `marc`, or else be left alone for a `reason`."""

    record: Record
    marc: MarcRecord | None = None
    reason: str = ""
    source: Record | None = None  # if it is not edited itself, but answers a link of this record


def edits_of(
    records: Iterable[Record], operations: Sequence[Operation], formats: Formats
) -> tuple[list[Edit], dict[int, str]]:
    """Return the edits of the records that change, and why others are left alone. No rule on saving is applied."""
    edits, reasons = [], {}
    for record in records:
        before = marc = record.marc
        try:
            for operation in operations:
                marc = operation.apply(marc, record, formats)
        except LeftAlone as left:
            reasons[record.pk] = str(left)
        else:
            if not same_content(before, marc):
                edits.append((record, marc))
    return edits, reasons


def link_changes(
    records: Iterable[Record], edits: Sequence[Edit], operations: Sequence[Operation], formats: Formats
) -> list[LinkChange]:
    """Return what these records ask of the targets of their links. Call it before their edits are saved."""
    marcs, found = {record.pk: marc for record, marc in edits}, []
    for record in records:
        marc, definitions = marcs.get(record.pk), formats[record.format_code]
        if marc and has_reciprocal_zone(marc, before := record.marc, definitions=definitions):
            found.append(link_change(record, before, marc, formats))
        if numbers := [number for each in operations for number in each.unanswered_numbers(record, formats)]:
            found.append(unanswered(record, marc or record.marc, numbers, formats))
    return [change for change in found if change.numbers]


def in_words(edits: Sequence[Edit], refusals: dict[int, SaveRefused], formats: Formats) -> dict[int, str]:
    reasons = {}
    for record, _marc in edits:
        if isinstance(refusal := refusals.get(record.pk), HasErrors):
            errors = _quoted(refusal.errors, formats[record.format_code])
            reasons[record.pk] = " ".join([_("Elle gagnerait une erreur."), *errors])
        elif refusal:
            reasons[record.pk] = str(refusal)
    return reasons


def warnings_gained(record: Record, marc: MarcRecord) -> list[str]:
    """They do not stop a batch, so its preview shows them: a record may lose its title and gain no error."""
    formats = current_formats()
    warnings = [finding for finding in check(marc, record.mode, formats) if finding.severity == WARNING]
    warnings = [finding for finding in warnings if finding.code not in _MENDED_BY_LINKS_BACK]
    return _quoted(findings_brought_in(record, marc, warnings, formats), formats[record.format_code])


def _quoted(findings: Iterable[Finding], definitions: Definitions) -> list[str]:
    return list(dict.fromkeys(f"[{locate(each)}] {describe(each, definitions)}" for each in findings))[
        :_FINDINGS_QUOTED
    ]


def preview(record_ids: Iterable[int], operations: Sequence[Operation]) -> Iterator[RecordOutcome]:
    """Yield what would happen to each live record that the operations concern, then to its targets.

    This writes nothing.
    """
    formats = current_formats()
    for ids in chunks(record_ids, CHUNK_SIZE):
        records = list(Record.objects.live().filter(pk__in=ids).order_by("pk"))
        edits, reasons = edits_of(records, operations, formats)
        reasons |= in_words(edits, refusals_of(edits, formats), formats)
        marcs = {record.pk: marc for record, marc in edits}
        changes = link_changes([record for record in records if record.pk not in reasons], edits, operations, formats)
        for record in records:
            if record.pk in reasons:
                yield RecordOutcome(record, reason=reasons[record.pk])
            elif record.pk in marcs:
                yield RecordOutcome(record, marcs[record.pk])
            for target, marc in links_back([each for each in changes if each.source is record], formats):
                yield RecordOutcome(target, marc, source=record)
