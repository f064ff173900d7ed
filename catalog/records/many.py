"""Saving edits of many records at once, under the rules of `save_record` but with a few queries for them all."""

from collections.abc import Sequence

from catalog.marc.coded import marked_corrected
from catalog.marc.record import MarcRecord, with_computed_lengths
from catalog.marc.tables.definitions import Formats
from catalog.models import Record
from catalog.records import propagation, rows
from catalog.records.checking import check_many
from catalog.records.refusals import SaveRefused
from catalog.records.rows import Stamp
from catalog.records.rules import check_same_identifier, check_savable

Edit = tuple[Record, MarcRecord]


def refusals_of(edits: Sequence[Edit], formats: Formats) -> dict[int, SaveRefused]:
    """Return, by the id of its record, why an edit would be refused. This writes nothing."""
    refusals = {}
    all_findings = check_many([(marc, record.mode) for record, marc in edits], formats, for_errors=True)
    for (record, marc), findings in zip(edits, all_findings, strict=True):
        try:
            check_same_identifier(marc, record)
            check_savable(marc, record, record.mode, formats, findings=findings)
        except SaveRefused as refusal:
            refusals[record.pk] = refusal.with_traceback(None)
    return refusals


def save_edits(edits: Sequence[Edit], stamp: Stamp, formats: Formats) -> dict[int, SaveRefused]:
    """Save the edits of these locked records that no rule refuses, and return the refusals of the others."""
    refusals = refusals_of(edits, formats)
    accepted = [
        (record, with_computed_lengths(marked_corrected(marc, formats[record.format_code])))
        for record, marc in edits
        if record.pk not in refusals
    ]
    write_versions(accepted, stamp, formats)
    return refusals


def write_versions(edits: Sequence[Edit], stamp: Stamp, formats: Formats) -> None:
    """Rewrite locked records. The caller runs `propagation.finish_pending` once its own work is over."""
    previous = [record.document for record, _marc in edits]
    rows.rewrite(edits, stamp, formats)
    for (record, _marc), document in zip(edits, previous, strict=True):
        propagation.plan(record, document, stamp.author, formats)
