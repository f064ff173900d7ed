"""What tells that two records may be one, and the merges that made them so."""

from typing import Self

from django.conf import settings
from django.db import models
from django.utils import timezone

from catalog.models.records import Record, SortKeyField


class MatchKey(models.Model):
    """An ISBN, an ISSN or a source number of a live record, as `catalog.marc.match_keys` writes it."""

    record = models.ForeignKey(Record, models.CASCADE, related_name="match_keys")
    key = SortKeyField()

    class Meta:
        indexes = [models.Index(name="match_key", fields=["key"])]


class MergeQuerySet(models.QuerySet["Merge"]):
    def in_force(self) -> Self:
        return self.filter(undone_at__isnull=True)


class Merge(models.Model):
    """While it is in force, the number of the dropped record leads to `answered_by`."""

    kept = models.ForeignKey(Record, models.CASCADE, related_name="merges")
    dropped = models.ForeignKey(Record, models.CASCADE, related_name="merged_into")
    answered_by = models.ForeignKey(Record, models.CASCADE, related_name="+")  # `kept`, until that is merged in turn
    format_code = models.CharField(max_length=50)
    number = models.TextField(db_index=True)
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    undone_at = models.DateTimeField(null=True, blank=True)
    undone_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")

    objects = MergeQuerySet.as_manager()


class MergeStep(models.Model):
    """A version that a merge wrote. Undoing deletes the step, unless later work keeps the record as it is."""

    merge = models.ForeignKey(Merge, models.CASCADE, related_name="steps")
    record = models.ForeignKey(Record, models.CASCADE, related_name="+")
    version = models.PositiveIntegerField()
    is_left = models.BooleanField(default=False)
