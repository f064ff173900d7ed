"""The past of the zone tables: who changed what, and what was shipped last."""

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from catalog.marc.tables.json_values import from_json
from catalog.marc.tables.rows import ZoneTable


class TableChange(models.Model):
    """One zone, before and after one edit. Only `catalog.table_edits.editing` writes it."""

    class Origin(models.TextChoices):
        EDITED = "edited", _("Modification")
        IMPORTED = "imported", _("Import d’un fichier")
        REVERTED = "reverted", _("Annulation")
        UPGRADED = "upgraded", _("Mise à jour du logiciel")

    format_code = models.CharField(_("format"), max_length=50)
    tag = models.CharField(_("zone"), max_length=3)
    # Null: there was, or is, no such zone.
    before = models.JSONField(null=True, blank=True)
    after = models.JSONField(null=True, blank=True)
    origin = models.CharField(_("nature"), max_length=20, choices=Origin, default=Origin.EDITED)
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("auteur")
    )
    created_at = models.DateTimeField(_("date"), default=timezone.now)

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(name="table_change_by_zone", fields=["format_code", "tag"])]
        verbose_name = _("modification d’une zone")
        verbose_name_plural = _("modifications des zones")

    def __str__(self) -> str:
        return f"{self.tag} ({self.format_code})"

    @property
    def table_before(self) -> ZoneTable | None:
        return None if self.before is None else from_json(self.before)

    @property
    def table_after(self) -> ZoneTable | None:
        return None if self.after is None else from_json(self.after)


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
