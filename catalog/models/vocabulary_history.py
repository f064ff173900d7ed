"""The past of the types and code lists: who changed what."""

from django.conf import settings
from django.db import models
from django.utils import timezone

from catalog.models.table_history import TableChange


class VocabularyChange(models.Model):
    """A format's types, or a code list, before and after one edit. Only `catalog.table_edits.vocabulary` writes it."""

    class Kind(models.TextChoices):
        FORMAT = "format"
        CODE_LIST = "code_list"

    kind = models.CharField(max_length=20, choices=Kind)
    key = models.CharField(max_length=50)
    # Null: there was, or is, no such list.
    before = models.JSONField(null=True, blank=True)
    after = models.JSONField(null=True, blank=True)
    copies = models.JSONField(default=dict, blank=True)  # new document type -> the one whose statuses it took
    origin = models.CharField(max_length=20, choices=TableChange.Origin, default=TableChange.Origin.EDITED)
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]
