import hashlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from django.core.management import CommandParser
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from catalog.exchange import Entry
from catalog.imports.notes import summary
from catalog.imports.preview import preview_file
from catalog.imports.running import run_import
from catalog.imports.turns import TurnLost, take_turn
from catalog.management.console import InputFile, RecordsCommand, failure
from catalog.models import ImportBatch, ImportNote, ImportStatus, NoteKind, OnMatch
from catalog.models.imports import UNFINISHED, MatchOn, OnDelete

_TOLD = (NoteKind.REJECTED, NoteKind.OVERWROTE, NoteKind.BINNED, NoteKind.DELETION, NoteKind.WARNING)


class Command(RecordsCommand):
    help = "Import bibliographic and authority records. After an interruption, the same command finishes the work."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="+", metavar="FILE", help="in any syntax; - is standard input")
        self.add_reading_arguments(parser)
        parser.add_argument(
            "--on-match",
            choices=OnMatch.values,
            default=OnMatch.SKIP.value,
            help="what to do with a record whose 001 is in the catalogue (default: %(default)s)",
        )
        parser.add_argument(
            "--match-on",
            choices=MatchOn.values,
            default="",
            help="also take a record for one of the catalogue that has the same number of this kind",
        )
        parser.add_argument(
            "--on-delete",
            choices=OnDelete.values,
            default=OnDelete.SKIP.value,
            help="what a deletion stub does to the record that has its 001 (default: %(default)s)",
        )
        parser.add_argument("--dry-run", action="store_true", help="say what would be done, and change nothing")

    def run(self, **options: Any) -> bool:
        files, on_match = self.input_files(options["files"], options["marc"], options["encoding"]), options["on_match"]
        if options["dry_run"]:
            batches = [self._rehearse(file, on_match, options["on_delete"], options["match_on"]) for file in files]
            self.say(_("Essai seulement : le catalogue n’a pas été modifié."))
        else:
            batches = _batches_for(files, on_match, options["on_delete"], options["match_on"])
            for file, batch in zip(files, batches, strict=True):
                self._import(file, batch)
        return not any(batch.rejected_count for batch in batches)

    def _import(self, file: InputFile, batch: ImportBatch) -> None:
        def tell(notes: list[ImportNote]) -> None:
            for note in notes:
                if note.kind in _TOLD:
                    self.say(note.message, file, note.number)
            self.show_progress(batch.percent, batch.read_count)

        if take_turn(batch, UNFINISHED, status=ImportStatus.RUNNING, started_at=batch.started_at or timezone.now()):
            if batch.read_count:
                self.say(_("Reprise de l’import interrompu après la notice %(n)d.") % {"n": batch.read_count}, file)
            try:
                run_import(batch, file.read(), tell)
            except TurnLost:
                raise failure(_("L’import a été interrompu depuis le site, ou repris ailleurs."), file.name) from None
        self._sum_up(file, batch)
        if batch.skipped_count or batch.faulty_count:
            self.say(_("Le détail est sur la page %(page)s du site.") % {"page": batch.get_absolute_url()}, file)

    def _rehearse(self, file: InputFile, on_match: str, on_delete: str, match_on: str) -> ImportBatch:
        """Do a dry run, and return an unsaved batch with the counts that the import would leave."""
        records = file.read()

        def tell(entries: Sequence[Entry]) -> None:
            for entry in entries:
                for message in [entry.problem] if entry.problem else entry.warnings:
                    self.say(message, file, entry.number)
            self.show_progress(records.percent, entries[-1].number)

        preview = preview_file(records, tell, match_on)
        for message in records.warnings:
            self.say(message, file)
        batch = ImportBatch(detected=records.detected, **preview.outcome(on_match, on_delete))
        self._sum_up(file, batch)
        if preview.deletions:
            message = _("Avis de suppression : %(count)d, dont %(matching)d pour des notices du catalogue.")
            self.say(message % {"count": preview.deletions, "matching": preview.deletable}, file)
        if on_match == OnMatch.REPLACE and preview.edited_here:
            message = ngettext(
                "%(count)d notice créée ou modifiée dans ce catalogue serait écrasée.",
                "%(count)d notices créées ou modifiées dans ce catalogue seraient écrasées.",
                preview.edited_here,
            )
            self.say(message % {"count": preview.edited_here}, file)
        return batch

    def _sum_up(self, file: InputFile, batch: ImportBatch) -> None:
        self.say(f"{batch.detected_text}. {summary(batch)}", file)
        if batch.faulty_count:
            message = ngettext(
                "%(count)d notice a des erreurs de catalogage, qui n’empêchent pas l’import.",
                "%(count)d notices ont des erreurs de catalogage, qui n’empêchent pas l’import.",
                batch.faulty_count,
            )
            self.say(message % {"count": batch.faulty_count}, file)


def _batches_for(files: list[InputFile], on_match: str, on_delete: str, match_on: str) -> list[ImportBatch]:
    """Return the batches of an interrupted run on the same bytes with the same options, or else new ones."""
    # The default is left out, so that an import which an earlier release began is still recognised.
    choices = [on_match] if on_delete == OnDelete.SKIP else [on_match, on_delete]
    choices += [match_on] if match_on else []
    run = [(_digest(file), file.family, file.encoding, *choices) for file in files]
    fingerprints = [hashlib.sha256(repr((run, place)).encode()).hexdigest() for place in range(len(files))]
    with transaction.atomic():
        latest = {
            each.fingerprint: each for each in ImportBatch.objects.filter(fingerprint__in=fingerprints).order_by("pk")
        }
        statuses = {batch.status for batch in latest.values()}
        reused = (*UNFINISHED, ImportStatus.DONE) if statuses.intersection(UNFINISHED) else ()
        return [
            latest[fingerprint]
            if fingerprint in latest and latest[fingerprint].status in reused
            else ImportBatch.objects.create(
                file_name=Path(file.name).name,
                size=file.size,
                fingerprint=fingerprint,
                family=file.family,
                encoding=file.encoding,
                on_match=on_match,
                on_delete=on_delete,
                match_on=match_on,
                status=ImportStatus.STOPPED,
            )
            for file, fingerprint in zip(files, fingerprints, strict=True)
        ]


def _digest(file: InputFile) -> str:
    file.stream.seek(0)
    digest = hashlib.sha256()
    while data := file.stream.read(2**20):
        digest.update(data)
    return digest.hexdigest()
