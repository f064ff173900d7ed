"""Imports: one batch for each file, with the file itself while it is needed, and what the report says of it."""

from datetime import timedelta

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from catalog.models.records import Record

_SILENCE_OF_STALLED_WORK = timedelta(seconds=45)


class OnMatch(models.TextChoices):
    SKIP = "skip", _("Garder celles du catalogue")
    REPLACE = "replace", _("Les remplacer par celles du fichier")
    ADD = "add", _("Ajouter celles du fichier, en double")


class MatchOn(models.TextChoices):
    """What else than its 001 makes a record of the file the same as one of the catalogue."""

    ISBN = "isbn", _("Zone 001, ou ISBN")
    ISSN = "issn", _("Zone 001, ou ISSN")
    SOURCE = "source", _("Zone 001, ou numéro de la notice source")


class OnDelete(models.TextChoices):
    SKIP = "skip", _("Les garder au catalogue")
    BIN = "bin", _("Les mettre à la corbeille")


class ImportStatus(models.TextChoices):
    READING = "reading", _("Lecture en cours")
    UNREADABLE = "unreadable", _("Fichier non lu")
    READY = "ready", _("À confirmer")
    RUNNING = "running", _("Import en cours")
    STOPPED = "stopped", _("Interrompu")
    DONE = "done", _("Terminé")
    UNDOING = "undoing", _("Annulation en cours")
    UNDONE = "undone", _("Annulé")


AT_WORK = (ImportStatus.READING, ImportStatus.RUNNING, ImportStatus.UNDOING)
UNFINISHED = (ImportStatus.RUNNING, ImportStatus.STOPPED)
STAGED = (ImportStatus.READING, ImportStatus.UNREADABLE, ImportStatus.READY)  # the catalogue is untouched


class ImportBatch(models.Model):
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    undone_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    language = models.CharField(max_length=10, blank=True)  # of the messages that the work leaves
    file_name = models.TextField()
    size = models.PositiveBigIntegerField()
    fingerprint = models.CharField(max_length=64, blank=True)  # only from the command: its files and options
    family = models.CharField(max_length=20, blank=True)  # this and the encoding: as imposed, empty to detect
    encoding = models.CharField(max_length=30, blank=True)
    on_match = models.CharField(max_length=10, choices=OnMatch, default=OnMatch.SKIP)
    match_on = models.CharField(max_length=10, choices=MatchOn, blank=True, default="")
    on_delete = models.CharField(max_length=10, choices=OnDelete, default=OnDelete.SKIP)

    status = models.CharField(max_length=12, choices=ImportStatus, default=ImportStatus.READING)
    turn = models.PositiveIntegerField(default=0)  # raised to take the work away from whoever is doing it
    percent = models.PositiveSmallIntegerField(default=0)
    problem = models.TextField(blank=True)
    detected = models.JSONField(default=dict, blank=True)
    preview = models.JSONField(default=dict, blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    started_at = models.DateTimeField(null=True, blank=True)
    touched_at = models.DateTimeField(default=timezone.now)

    read_count = models.PositiveIntegerField(default=0)  # the file is done up to this record
    created_count = models.PositiveIntegerField(default=0)
    replaced_count = models.PositiveIntegerField(default=0)
    binned_count = models.PositiveIntegerField(default=0)
    unchanged_count = models.PositiveIntegerField(default=0)
    skipped_count = models.PositiveIntegerField(default=0)
    rejected_count = models.PositiveIntegerField(default=0)
    faulty_count = models.PositiveIntegerField(default=0)  # created or replaced, with errors of cataloguing
    authority_count = models.PositiveIntegerField(default=0)  # among the created and the replaced
    undone_count = models.PositiveIntegerField(default=0)
    kept_count = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        return f"/imports/{self.pk}/"

    @property
    def is_at_work(self) -> bool:
        return self.status in AT_WORK

    @property
    def is_stalled(self) -> bool:
        return self.is_at_work and (bool(self.problem) or timezone.now() - self.touched_at > _SILENCE_OF_STALLED_WORK)

    @property
    def detected_text(self) -> str:
        """`ISO 2709, INTERMARC, UTF-8`"""
        return ", ".join(filter(None, map(self.detected.get, ("syntax", "family", "encoding"))))

    @property
    def needs_its_command(self) -> bool:
        """The command line keeps no copy of its file, so only the same command can finish its import."""
        return bool(self.fingerprint) and self.status in UNFINISHED

    @property
    def written_count(self) -> int:
        return self.created_count + self.replaced_count + self.binned_count

    @property
    def bibliographic_count(self) -> int:
        return self.created_count + self.replaced_count - self.authority_count


class ImportPiece(models.Model):
    """Part of an uploaded file. In the database, so that any worker on any machine can read it."""

    batch = models.ForeignKey(ImportBatch, models.CASCADE, related_name="pieces", db_index=False)
    number = models.PositiveIntegerField()
    data = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["batch", "number"], name="piece_once_in_batch")]


class NoteKind(models.TextChoices):
    REJECTED = "rejected", _("Rejetée")
    KEPT = "kept", _("Non annulée")
    OVERWROTE = "overwrote", _("Travail local écrasé")
    BINNED = "binned", _("Mise à la corbeille")
    DELETION = "deletion", _("Suppression laissée de côté")
    SKIPPED = "skipped", _("Laissée de côté")
    WARNING = "warning", _("Avertissement")
    FAULTY = "faulty", _("Importée avec des erreurs")


class ImportNote(models.Model):
    """A line of the report."""

    batch = models.ForeignKey(ImportBatch, models.CASCADE, related_name="notes", db_index=False)
    kind = models.CharField(max_length=10, choices=NoteKind)
    number = models.PositiveIntegerField(null=True, blank=True)  # the record's rank in the file
    record = models.ForeignKey(Record, models.SET_NULL, null=True, blank=True, related_name="+")
    identifier = models.TextField(blank=True)
    title = models.TextField(blank=True)
    message = models.TextField()

    class Meta:
        indexes = [models.Index(name="note_by_batch", fields=["batch", "kind", "id"])]
