"""Stored records, their history and their links. Only `catalog.records.rows` writes them."""

from typing import Any, Self

from django.conf import settings
from django.db import models
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from catalog.marc.findings import Mode
from catalog.marc.record import MarcRecord, from_document
from catalog.marc.tables.link_rows import LinkKind


class HeadingDisplay(models.TextChoices):
    """Which parallel heading a record in a non-Latin script takes. Left empty, the site's setting holds."""

    TRANSLITERATED = "transliterated", _("Forme translittérée")
    ORIGINAL = "original", _("Écriture originale")


class Reason(models.TextChoices):
    CREATED = "created", _("Création")
    IMPORTED = "imported", _("Import")
    REPLACED = "replaced", _("Remplacement par un import")
    IMPORT_UNDONE = "import_undone", _("Annulation d’un import")
    EDITED = "edited", _("Modification")
    BATCH = "batch", _("Modification par lot")
    BATCH_UNDONE = "batch_undone", _("Annulation d’un lot")
    HEADING = "heading", _("Mise à jour d’une vedette")
    LINK = "link", _("Mise à jour d’un lien")
    MERGED = "merged", _("Fusion")
    MERGE_UNDONE = "merge_undone", _("Annulation d’une fusion")
    RESTORED = "restored", _("Retour à une version antérieure")
    BINNED = "binned", _("Mise à la corbeille")
    UNBINNED = "unbinned", _("Sortie de la corbeille")


class SortKeyField(models.TextField):
    """Ordered by code point, as SQLite does, whatever the locale of a PostgreSQL database."""

    def db_parameters(self, connection: BaseDatabaseWrapper) -> Any:
        return {**super().db_parameters(connection), "collation": "C" if connection.vendor == "postgresql" else None}


class RecordContent(models.Model):
    # Text, not a JSON column: PostgreSQL's jsonb refuses \u0000, and a record is kept whatever it holds.
    document = models.TextField()
    retrospective = models.BooleanField(default=False)
    imported = models.BooleanField(default=False)
    heading_display = models.CharField(max_length=20, choices=HeadingDisplay, blank=True)

    class Meta:
        abstract = True

    @property
    def marc(self) -> MarcRecord:
        return from_document(self.document)

    @property
    def mode(self) -> Mode:
        return Mode.of(retrospective=self.retrospective, imported=self.imported)


class RecordQuerySet(models.QuerySet["Record"]):
    def live(self) -> Self:
        return self.filter(deleted_at__isnull=True)

    def binned(self) -> Self:
        return self.filter(deleted_at__isnull=False)


# The kind is in the condition of an index, not in its columns: SQLite cannot seek on Django's `NOT is_authority`.
_LIVE_RECORDS = Q(deleted_at__isnull=True, is_authority=False)
_LIVE_AUTHORITIES = Q(deleted_at__isnull=True, is_authority=True)


class Record(RecordContent):
    """A bibliographic or authority record. From `format_code` on, every column is derived from the document.

    Derived text is bounded and free of NUL (see `catalog.records.columns`): look a 001 or a number up by its `key`.
    """

    version = models.PositiveIntegerField(default=1)
    is_example = models.BooleanField(default=False)
    created_at = models.DateTimeField(default=timezone.now)
    updated_at = models.DateTimeField(default=timezone.now)
    deleted_at = models.DateTimeField(null=True, blank=True)

    format_code = models.CharField(max_length=50)
    is_authority = models.BooleanField(default=False)
    identifier = models.TextField(blank=True)
    number = models.TextField(blank=True)  # what a link zone calls this record
    document_type = models.CharField(max_length=10, blank=True)
    record_type = models.CharField(max_length=10, blank=True)
    title = models.TextField(blank=True)  # of an authority: its first heading
    sort_title = SortKeyField(blank=True)
    error_count = models.PositiveIntegerField(default=0)

    objects = RecordQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(name="record_identifier", fields=["identifier"]),
            models.Index(name="record_by_title", fields=["sort_title", "id"], condition=_LIVE_RECORDS),
            models.Index(name="record_by_change", fields=["updated_at", "id"], condition=_LIVE_RECORDS),
            models.Index(name="record_number", fields=["number"]),
            models.Index(name="authority_by_title", fields=["sort_title", "id"], condition=_LIVE_AUTHORITIES),
            models.Index(name="authority_by_change", fields=["updated_at", "id"], condition=_LIVE_AUTHORITIES),
            models.Index(name="record_in_bin", fields=["deleted_at"], condition=Q(deleted_at__isnull=False)),
            models.Index(name="record_example", fields=["id"], condition=Q(is_example=True)),
        ]

    def __str__(self) -> str:
        return self.title or self.identifier

    def get_absolute_url(self) -> str:
        return f"/records/{self.pk}/"

    @property
    def family(self) -> str:
        return self.format_code.removesuffix("-authority")


class Revision(RecordContent):
    """A record as it was at one version, the current one included."""

    record = models.ForeignKey(Record, models.CASCADE, related_name="revisions", db_index=False)
    version = models.PositiveIntegerField()
    reason = models.CharField(max_length=20, choices=Reason, default=Reason.EDITED)
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )
    created_at = models.DateTimeField(default=timezone.now)
    import_id = models.BigIntegerField(null=True, blank=True)  # the import batch that wrote it
    restored_version = models.PositiveIntegerField(null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["record", "version"], name="version_once_in_record")]
        indexes = [models.Index(name="revision_by_import", fields=["import_id", "record"])]


class Link(models.Model):
    """A live record names another by its number. No key ties it to that target, which may come later."""

    record = models.ForeignKey(Record, models.CASCADE, related_name="links")
    family = models.CharField(max_length=20)
    number = models.TextField()
    kind = models.CharField(max_length=10, default=LinkKind.HEADING.value)
    wanted_type = models.CharField(max_length=10, blank=True)  # of a heading; empty if the record's zones disagree
    rank = SortKeyField(blank=True, default="")  # among the volumes of a series, or the analytics of a host

    class Meta:
        constraints = [models.UniqueConstraint(fields=["number", "family", "record", "kind"], name="link_kind_once")]


class Propagation(models.Model):
    """A heading or a title still to be carried into linked records. Written with the save; deleted when done."""

    authority = models.ForeignKey(Record, models.CASCADE, related_name="propagations")  # or any other target
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    previous_document = models.TextField(blank=True)  # the authority before the change
    merge = models.ForeignKey("Merge", models.CASCADE, null=True, blank=True, related_name="+")  # that moves the links
    last_record_id = models.BigIntegerField(default=0)  # linked records are done in order, up to this one


class LocalCounter(models.Model):
    """The last local number given in a series."""

    series = models.CharField(max_length=20, primary_key=True)
    last = models.PositiveBigIntegerField()
