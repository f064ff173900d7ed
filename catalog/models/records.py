"""Stored records and their history. Only `catalog.saving` writes them."""

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from catalog.marc.findings import Mode
from catalog.marc.record import MarcRecord, from_document


class HeadingDisplay(models.TextChoices):
    """Which parallel heading a record in a non-Latin script takes. Left empty, the site's setting holds."""

    TRANSLITERATED = "transliterated", _("Forme translittérée")
    ORIGINAL = "original", _("Écriture originale")


class RecordContent(models.Model):
    # Text, not a JSON column: PostgreSQL's jsonb refuses \u0000, and a record is kept whatever it holds.
    document = models.TextField()
    retrospective = models.BooleanField(default=False)
    heading_display = models.CharField(max_length=20, choices=HeadingDisplay, blank=True)

    class Meta:
        abstract = True

    @property
    def marc(self) -> MarcRecord:
        return from_document(self.document)


class Record(RecordContent):
    """A bibliographic or authority record. From `format_code` on, every column is derived from the document."""

    version = models.PositiveIntegerField(default=1)
    imported = models.BooleanField(default=False)
    is_example = models.BooleanField(default=False)
    created_at = models.DateTimeField(default=timezone.now)
    updated_at = models.DateTimeField(default=timezone.now)
    deleted_at = models.DateTimeField(null=True, blank=True)

    format_code = models.CharField(max_length=50)
    is_authority = models.BooleanField(default=False)
    identifier = models.TextField(blank=True)
    number = models.TextField(blank=True)  # what a link zone calls this authority
    document_type = models.CharField(max_length=10, blank=True)
    record_type = models.CharField(max_length=10, blank=True)
    title = models.TextField(blank=True)  # of an authority: its first heading
    sort_title = models.TextField(blank=True)
    error_count = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return self.title or self.identifier

    def get_absolute_url(self) -> str:
        return f"/records/{self.pk}/"

    @property
    def mode(self) -> Mode:
        return Mode.of(retrospective=self.retrospective, imported=self.imported)


class Revision(RecordContent):
    record = models.ForeignKey(Record, models.CASCADE, related_name="revisions")
    version = models.PositiveIntegerField()
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["record", "version"], name="version_once_in_record")]
