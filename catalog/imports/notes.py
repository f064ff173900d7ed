"""The lines of an import's report."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from catalog.models import ImportBatch, ImportNote, NoteKind, Record
from catalog.support.csv_reports import csv_lines

_TEXT_LENGTH = 2_000


def printable(text: str) -> str:
    """Return text from a file as any database and any terminal can take it."""
    text = text[:_TEXT_LENGTH]
    return text if text.isprintable() else "".join(map(_printable_character, text))


def _printable_character(character: str) -> str:
    is_control = character < " " or "\x7f" <= character < "\xa0" or "\ud800" <= character <= "\udfff"
    return "\ufffd" if is_control else character


def note(
    batch: ImportBatch, kind: NoteKind, message: str, number: int | None = None, record: Record | None = None
) -> ImportNote:
    """Return an unsaved line of the report. If `record` is unsaved too, it only lends its 001 and title."""
    return ImportNote(
        batch_id=batch.pk,
        kind=kind,
        number=number,
        message=printable(message),
        record_id=record.pk if record else None,
        identifier=printable(record.identifier) if record else "",
        title=printable(record.title) if record else "",
    )


def summary(batch: ImportBatch) -> str:
    """Return the counts as a sentence: `149 notices lues : 140 créées, 9 rejetées.`"""
    outcomes = [
        (ngettext("%(count)d créée", "%(count)d créées", batch.created_count), batch.created_count),
        (ngettext("%(count)d remplacée", "%(count)d remplacées", batch.replaced_count), batch.replaced_count),
        (
            ngettext("%(count)d mise à la corbeille", "%(count)d mises à la corbeille", batch.binned_count),
            batch.binned_count,
        ),
        (ngettext("%(count)d déjà présente", "%(count)d déjà présentes", batch.unchanged_count), batch.unchanged_count),
        (
            ngettext("%(count)d laissée de côté", "%(count)d laissées de côté", batch.skipped_count),
            batch.skipped_count,
        ),
        (ngettext("%(count)d rejetée", "%(count)d rejetées", batch.rejected_count), batch.rejected_count),
    ]
    if not batch.read_count:
        return _("Aucune notice lue.")
    message = ngettext(
        "%(count)d notice lue : %(outcomes)s.", "%(count)d notices lues : %(outcomes)s.", batch.read_count
    )
    listed = ", ".join(text % {"count": count} for text, count in outcomes if count)
    return message % {"count": batch.read_count, "outcomes": listed}


def report_csv(batch: ImportBatch) -> Iterator[bytes]:
    labels = dict(NoteKind.choices)
    notes = batch.notes.order_by("pk").values_list("number", "identifier", "title", "kind", "message").iterator()
    return csv_lines(
        [_("Rang dans le fichier"), _("Identifiant (001)"), _("Titre"), _("Résultat"), _("Détail")],
        ((number, identifier, title, labels[kind], message) for number, identifier, title, kind, message in notes),
    )
