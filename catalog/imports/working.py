"""Doing whatever an uploaded batch is waiting for: its preview, its import or its undoing."""

from collections.abc import Sequence
from contextlib import suppress
from copy import copy
from dataclasses import asdict

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _

from catalog.exchange import Entry, UnreadableFile
from catalog.exchange.encodings.questions import EncodingQuestion
from catalog.exchange.source import EncodingChoice
from catalog.imports.notes import printable
from catalog.imports.preview import preview_file
from catalog.imports.running import run_import
from catalog.imports.turns import TurnLost, step, take_turn
from catalog.imports.undoing import undo_import
from catalog.imports.uploads import open_upload
from catalog.marc.record import FAMILIES
from catalog.models import ImportBatch, ImportStatus
from catalog.models.imports import AT_WORK


def work_on(batch_id: int) -> None:
    batch = ImportBatch.objects.filter(pk=batch_id).first()
    if batch is None or not take_turn(batch, AT_WORK):
        return
    with translation.override(batch.language or settings.LANGUAGE_CODE), suppress(TurnLost):
        try:
            if batch.status == ImportStatus.READING:
                _read(batch)
            elif batch.status == ImportStatus.RUNNING:
                run_import(batch, open_upload(batch))
            else:
                undo_import(batch)
        except Exception:
            problem = _("Une erreur du serveur a arrêté ce travail ; son journal en donne le détail.")
            if not ImportBatch.objects.filter(pk=batch.pk, turn=batch.turn).update(problem=problem):
                raise TurnLost from None
            raise


def _read(batch: ImportBatch) -> None:
    try:
        file = open_upload(batch)
    except UnreadableFile as error:
        choices = error.choices if isinstance(error, EncodingQuestion) else []
        families = [] if batch.family else [family for family in FAMILIES if _reads_as(batch, family)]
        with step(batch):
            batch.status, batch.problem = ImportStatus.UNREADABLE, printable(str(error))
            batch.detected = {"possible_families": families, **_question(choices)}
        return

    def show_progress(entries: Sequence[Entry]) -> None:
        with step(batch):
            batch.percent = file.percent

    preview = preview_file(file, show_progress, batch.match_on)
    with step(batch):
        batch.status, batch.preview = ImportStatus.READY, asdict(preview)
        batch.detected = {**file.detected, **_question(file.encoding_choices)}


def _reads_as(batch: ImportBatch, family: str) -> bool:
    imposed = copy(batch)
    imposed.family = family
    try:
        open_upload(imposed)
    except UnreadableFile:
        return False
    return True


def _question(choices: list[EncodingChoice]) -> dict[str, list[dict[str, str]]]:
    return {"encoding_choices": [choice._asdict() for choice in choices]} if choices else {}
