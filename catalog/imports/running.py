"""Storing the records of a file, a few chunks at a time. A run that was cut short goes on where it stopped."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import chain, islice

from django.db.models import F
from django.utils.translation import gettext as _

from catalog.definitions.registry import current_formats
from catalog.exchange import Entry
from catalog.imports.assistant import MOST_CHUNKS, Assistant
from catalog.imports.files import RecordFile
from catalog.imports.local_work import edited_here
from catalog.imports.matching import Match, Matcher, MatchKind
from catalog.imports.notes import note
from catalog.imports.turns import step
from catalog.marc.findings import ERROR
from catalog.marc.tables.definitions import Formats
from catalog.models import (
    ImportBatch,
    ImportNote,
    ImportStatus,
    LocalCounter,
    NoteKind,
    OnMatch,
    Reason,
    Record,
    Revision,
)
from catalog.models.imports import OnDelete
from catalog.records import rows
from catalog.records.bin import bin_record
from catalog.records.columns import derive_columns, title_of
from catalog.records.deriving import Derived, derive, derive_and_check
from catalog.records.rows import Stamp
from catalog.records.saving import SaveRefused, Stored
from catalog.support.pacing import Pace, without_waiting_for_disk
from catalog.wording.findings import describe, locate

_ERRORS_QUOTED = 5


def run_import(
    batch: ImportBatch, file: RecordFile, on_notes: Callable[[list[ImportNote]], None] | None = None
) -> None:
    """Store the file's records, once the caller has taken the batch's turn. `on_notes` gets the notes as they come."""
    matcher = Matcher(batch.started_at or batch.created_at, batch.match_on)
    task = partial(derive_and_check, Record(imported=True).mode)
    # Larger chunks write each page of an index less often. With these options, where one ends may decide a match.
    joins_chunks = not batch.match_on and batch.on_delete != OnDelete.BIN
    with Assistant(file, task) as assistant, without_waiting_for_disk():
        pace, chunks = Pace(), assistant.chunks()
        for entries in chunks:
            notes = []
            with pace.giving_way():
                if pace.is_alone and joins_chunks:
                    entries += chain(*islice(chunks, MOST_CHUNKS - 1))
                with step(batch):
                    _wait_for_other_imports()
                    done = max(0, batch.read_count + 1 - entries[0].number)
                    matcher.pass_over(entries[:done])
                    if entries[done:]:
                        notes = ImportNote.objects.bulk_create(_import_chunk(batch, entries[done:], matcher, assistant))
                        batch.read_count, batch.percent = entries[-1].number, assistant.state.percent
                    batch.detected = assistant.state.detected
            if on_notes:
                on_notes(notes)
    _percent, warnings, detected = assistant.state
    with step(batch):
        notes = ImportNote.objects.bulk_create(note(batch, NoteKind.WARNING, message) for message in warnings)
        batch.status, batch.detected = ImportStatus.DONE, detected
        batch.pieces.all().delete()
    if on_notes:
        on_notes(notes)


def _wait_for_other_imports() -> None:
    """Lock a row that all imports share, or two of them could both find a 001 absent and both create it."""
    LocalCounter.objects.select_for_update().get_or_create(series="import", defaults={"last": 0})


def _import_chunk(
    batch: ImportBatch, entries: Sequence[Entry], matcher: Matcher, assistant: Assistant[Derived]
) -> list[ImportNote]:
    formats = current_formats()
    matches = matcher.match(entries)
    stored = _store(batch, [match for match in matches if not match.is_stub], assistant, formats)
    notes = [note(batch, NoteKind.REJECTED, entry.problem, entry.number) for entry in entries if entry.problem]
    batch.rejected_count += len(notes)
    overwritten = _overwritten(batch, stored.values(), formats) if batch.on_match == OnMatch.REPLACE else {}
    warnings = {entry.number: entry.warnings for entry in entries}
    for match in matches:
        remarks = [(NoteKind.WARNING, message) for message in warnings[match.number]]
        written = stored.get(match.number)
        if written:
            batch.authority_count += written.record.is_authority
            if written.record.pk in overwritten:
                remarks.append((NoteKind.OVERWROTE, overwritten[written.record.pk]))
            if written.record.error_count:
                batch.faulty_count += 1
                remarks.append((NoteKind.FAULTY, _errors_in_words(written, formats)))
        elif match.is_stub:
            remarks.append(_follow_deletion(batch, match))
        elif match.kind == MatchKind.SAME:
            batch.unchanged_count += 1
        else:
            batch.skipped_count += 1
            remarks.append((NoteKind.SKIPPED, _why_skipped(match, batch)))
        if remarks:
            record = written.record if written else _as_in_file(match, formats)
            notes += [note(batch, kind, message, match.number, record) for kind, message in remarks]
    return sorted(notes, key=lambda each: each.number or 0)


def _store(
    batch: ImportBatch, matches: Sequence[Match], assistant: Assistant[Derived], formats: Formats
) -> dict[int, Stored]:
    """Create and replace records, and return those written, by their rank in the file."""
    stored: dict[int, Stored] = {}
    if batch.on_match == OnMatch.REPLACE:
        changed = {match.record_id: match for match in matches if match.kind == MatchKind.DIFFERENT and match.record_id}
        marcs = {pk: match.marc for pk, match in changed.items()}
        for each in rows.rewrite_imported(marcs, Stamp(Reason.REPLACED, batch.author, batch.pk), formats):
            stored[changed[each.record.pk].number] = each
        batch.replaced_count += len(stored)
    new = [match for match in matches if match.kind == MatchKind.NEW or batch.on_match == OnMatch.ADD]
    answers = assistant.answers()
    created = rows.insert_imported(
        [match.marc for match in new],
        Stamp(Reason.IMPORTED, batch.author, batch.pk),
        formats,
        [answers.get(match.number) or derive(match.marc, formats) for match in new],
    )
    batch.created_count += len(created)
    return stored | {match.number: each for match, each in zip(new, created, strict=True)}


def _follow_deletion(batch: ImportBatch, stub: Match) -> tuple[NoteKind, str]:
    if why := _bin_match(batch, stub):
        batch.skipped_count += 1
        message = _("Avis de suppression de la notice %(identifier)s, laissé de côté. %(why)s")
        return NoteKind.DELETION, message % {"identifier": stub.marc.bare_identifier or "?", "why": why}
    batch.binned_count += 1
    message = _("Avis de suppression de la notice %(identifier)s : elle a été mise à la corbeille.")
    return NoteKind.BINNED, message % {"identifier": stub.marc.bare_identifier}


def _bin_match(batch: ImportBatch, stub: Match) -> str:
    """Bin the record that the stub names, or else return why that was not done."""
    if stub.kind == MatchKind.REPEATED_DELETION:
        return _("Une autre notice du fichier a le même identifiant.")
    if stub.record_id is None:
        return _("Le catalogue n’a pas cette notice.")
    if batch.on_delete != OnDelete.BIN:
        return _("Elle reste au catalogue : sa mise à la corbeille n’a pas été demandée.")
    (record,) = rows.locked([stub.record_id])
    try:
        bin_record(record, author=batch.author, base_version=record.version, import_id=batch.pk)
    except SaveRefused as refusal:
        return str(refusal)
    return ""


def _overwritten(batch: ImportBatch, written: Iterable[Stored], formats: Formats) -> dict[int, str]:
    """Return, by record, the remark on local work that has just been replaced. The records are still locked."""
    replaced = [each.record.pk for each in written if each.record.version > 1]
    if not (edited := edited_here(replaced, before_import=batch.pk)):
        return {}
    message = _(
        "Le fichier a remplacé « %(title)s », créée ou modifiée dans ce catalogue. "
        "Ce travail reste dans l’historique de la notice (version %(version)d)."
    )
    remarks = {}
    for revision in Revision.objects.filter(record_id__in=edited, version=F("record__version") - 1):
        marc = revision.marc
        title = title_of(marc, formats[marc.format_code]) or marc.identifier
        remarks[revision.record_id] = message % {"title": title, "version": revision.version}
    return remarks


def _as_in_file(match: Match, formats: Formats) -> Record:
    if match.is_stub and match.record_id:  # a stub has no title of its own
        return Record.objects.get(pk=match.record_id)
    record = Record(pk=match.record_id)
    derive_columns(record, match.marc, formats[match.marc.format_code])
    return record


def _why_skipped(match: Match, batch: ImportBatch) -> str:
    if match.why:
        return match.why
    if match.kind == MatchKind.REPEATED:
        return _("Une notice précédente du fichier a le même identifiant (zone 001) : seule la première compte.")
    if batch.on_match == OnMatch.REPLACE:
        return _("La notice du catalogue a été modifiée ou mise à la corbeille pendant l’import.")
    return _("Le catalogue a une autre version de cette notice, qui a été gardée.")


def _errors_in_words(stored: Stored, formats: Formats) -> str:
    errors = [finding for finding in stored.findings if finding.severity == ERROR]
    definitions = formats[stored.record.format_code]
    quoted = dict.fromkeys(f"[{locate(error)}] {describe(error, definitions)}" for error in errors[:_ERRORS_QUOTED])
    return " ".join([*quoted, "…"] if len(errors) > _ERRORS_QUOTED else quoted)
