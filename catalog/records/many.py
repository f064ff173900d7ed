"""Saving edits of many records at once, under the rules of `save_record` but with a few queries for them all."""

from collections.abc import MutableMapping, Sequence

from msgspec.structs import replace

from catalog.marc.coded import marked_corrected
from catalog.marc.findings import Finding, Mode
from catalog.marc.record import MarcRecord, to_document, with_computed_lengths
from catalog.marc.tables.definitions import Formats
from catalog.models import Record
from catalog.records import propagation, rows
from catalog.records.checking import check_many
from catalog.records.deriving import Derived, derive, errors_among
from catalog.records.refusals import SaveRefused
from catalog.records.rows import Stamp
from catalog.records.rules import check_same_identifier, check_savable

Edit = tuple[Record, MarcRecord]
# What `derive_and_check` gave earlier, by document and mode.
Foreseen = MutableMapping[tuple[str, Mode], Derived]


def as_saved(edits: Sequence[Edit], formats: Formats) -> list[Edit]:
    return [(each, with_computed_lengths(marked_corrected(marc, formats[each.format_code]))) for each, marc in edits]


def refusals_of(edits: Sequence[Edit], formats: Formats) -> dict[int, SaveRefused]:
    """Return, by the id of its record, why an edit would be refused. This writes nothing."""
    edits = as_saved(edits, formats)
    findings = check_many([(marc, record.mode) for record, marc in edits], formats, for_errors=True)
    return _refusals(edits, findings, formats)


def save_edits(
    edits: Sequence[Edit], stamp: Stamp, formats: Formats, foreseen: Foreseen | None = None
) -> dict[int, SaveRefused]:
    """Save the edits of these locked records that no rule refuses, and return the refusals of the others."""
    edits = as_saved(edits, formats)
    derived = [
        (foreseen and foreseen.get((to_document(marc), record.mode))) or derive(marc, formats) for record, marc in edits
    ]
    all_findings = rows.findings_for_errors(edits, derived, formats)
    refusals = _refusals(edits, all_findings, formats)
    accepted = [
        replace(each, errors=errors_among(findings))
        for (record, _marc), each, findings in zip(edits, derived, all_findings, strict=True)
        if record.pk not in refusals
    ]
    write_versions([(record, marc) for record, marc in edits if record.pk not in refusals], stamp, formats, accepted)
    return refusals


def write_versions(edits: Sequence[Edit], stamp: Stamp, formats: Formats, derived: Sequence[Derived] = ()) -> None:
    """Rewrite locked records. The caller runs `propagation.finish_pending` once its own work is over."""
    previous = [record.document for record, _marc in edits]
    rows.rewrite(edits, stamp, formats, derived)
    for (record, _marc), document in zip(edits, previous, strict=True):
        propagation.plan(record, document, stamp.author, formats)


def _refusals(edits: Sequence[Edit], all_findings: list[list[Finding]], formats: Formats) -> dict[int, SaveRefused]:
    refusals = {}
    for (record, marc), findings in zip(edits, all_findings, strict=True):
        try:
            check_same_identifier(marc, record)
            check_savable(marc, record, record.mode, formats, findings=findings)
        except SaveRefused as refusal:
            refusals[record.pk] = refusal.with_traceback(None)
    return refusals
