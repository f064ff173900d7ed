"""The past of the tables: who changed what, and what was shipped last."""

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


class TableChange(models.Model):
    """An entry of the journal: one table, before and after one edit. Only `catalog.table_edits.writing` writes it."""

    class Kind(models.TextChoices):
        ZONE = "zone"
        FORMAT = "format"
        CODE_LIST = "code_list"

    class Origin(models.TextChoices):
        EDITED = "edited", _("Modification")
        IMPORTED = "imported", _("Import d’un fichier")
        REVERTED = "reverted", _("Annulation")
        UPGRADED = "upgraded", _("Mise à jour du logiciel")

    kind = models.CharField(max_length=20, choices=Kind, default=Kind.ZONE)
    format_code = models.CharField(max_length=50, blank=True)  # empty for a code list, which all formats share
    key = models.CharField(max_length=50)  # the zone's tag, the format's code or the list's name
    # Null: there was, or is, no such table.
    before = models.JSONField(null=True, blank=True)
    after = models.JSONField(null=True, blank=True)
    copies = models.JSONField(default=dict, blank=True)  # new document type -> the one whose statuses it took
    # The number in the address /vocabulary/N/, which release 0.1.0 gave to the entries of types and code lists.
    former_id = models.BigIntegerField(null=True, blank=True)
    origin = models.CharField(_("nature"), max_length=20, choices=Origin, default=Origin.EDITED)
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("auteur")
    )
    created_at = models.DateTimeField(_("date"), default=timezone.now)

    class Meta:
        ordering = ["-created_at", "-id"]
        indexes = [models.Index(name="table_change_by_zone", fields=["format_code", "key"])]
        verbose_name = _("modification d’un tableau")
        verbose_name_plural = _("modifications des tableaux")

    def __str__(self) -> str:
        return f"{self.kind} {self.key}"


class ShippedTable(models.Model):
    """A zone, format or code list as it was last shipped: what an upgrade compares both sides with."""

    key = models.CharField(max_length=120, primary_key=True)
    content = models.TextField()


class Disagreement(models.Model):
    """A point on which an upgrade kept the local tables, against the newly shipped ones."""

    sentence = models.TextField()
    created_at = models.DateTimeField(default=timezone.now)
    is_read = models.BooleanField(default=False)

    class Meta:
        ordering = ["-created_at", "id"]
