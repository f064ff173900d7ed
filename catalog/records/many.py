"""Saving edits of many records at once, under the rules of `save_record` but with a few queries for them all."""

from collections.abc import Sequence

from catalog.marc.coded import marked_corrected
from catalog.marc.record import MarcRecord, with_computed_lengths
from catalog.marc.tables.definitions import Formats
from catalog.models import Record
from catalog.records import propagation, rows
from catalog.records.checking import check_many
from catalog.records.deriving import Derived, derive
from catalog.records.refusals import SaveRefused
from catalog.records.rows import Stamp, Stored
from catalog.records.rules import check_same_identifier, check_savable

Edit = tuple[Record, MarcRecord]


def refusals_of(edits: Sequence[Edit], formats: Formats) -> dict[int, SaveRefused]:
    """Return, by the id of its record, why an edit would be refused. This writes nothing."""
    return _judged(edits, formats)[1]


def save_edits(edits: Sequence[Edit], stamp: Stamp, formats: Formats) -> dict[int, SaveRefused]:
    """Save the edits of these locked records that no rule refuses, and return the refusals of the others."""
    accepted, refusals = _judged(edits, formats)
    derived = [derive(marc, formats, findings) for _record, marc, findings in accepted]
    write_versions([(record, marc) for record, marc, _findings in accepted], stamp, formats, derived)
    return refusals


def write_versions(edits: Sequence[Edit], stamp: Stamp, formats: Formats, derived: Sequence[Derived] = ()) -> None:
    """Rewrite locked records. The caller runs `propagation.finish_pending` once its own work is over."""
    previous = [record.document for record, _marc in edits]
    rows.rewrite(edits, stamp, formats, derived)
    for (record, _marc), document in zip(edits, previous, strict=True):
        propagation.plan(record, document, stamp.author, formats)


def _judged(edits: Sequence[Edit], formats: Formats) -> tuple[list[Stored], dict[int, SaveRefused]]:
    """Return the accepted edits as they would be stored, and the refusals."""
    edits = [(each, with_computed_lengths(marked_corrected(marc, formats[each.format_code]))) for each, marc in edits]
    all_findings = check_many([(marc, record.mode) for record, marc in edits], formats, for_errors=True)
    accepted, refusals = [], {}
    for (record, marc), findings in zip(edits, all_findings, strict=True):
        try:
            check_same_identifier(marc, record)
            check_savable(marc, record, record.mode, formats, findings=findings)
            accepted.append(Stored(record, marc, findings))
        except SaveRefused as refusal:
            refusals[record.pk] = refusal.with_traceback(None)
    return accepted, refusals
