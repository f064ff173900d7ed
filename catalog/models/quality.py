"""Results that take a pass over many records, kept so that pages can show them at once. All can be made again."""

from django.db import models
from django.utils import timezone


class Survey(models.Model):
    """One validation of the whole catalogue. Only `catalog.quality.surveys` writes it."""

    started_at = models.DateTimeField(default=timezone.now)
    active_at = models.DateTimeField(default=timezone.now)
    finished_at = models.DateTimeField(null=True, blank=True)
    catalogue_state = models.CharField(max_length=80, blank=True)
    total = models.PositiveIntegerField(default=0)
    done = models.PositiveIntegerField(default=0)
    records_by_format = models.JSONField(default=dict)


class FindingGroup(models.Model):
    """The findings of one severity, rule and zone. A null `code` sums up all rules; a null `tag`, all zones."""

    survey = models.ForeignKey(Survey, models.CASCADE, related_name="groups")
    format_code = models.CharField(max_length=50)
    severity = models.CharField(max_length=10)
    code = models.CharField(max_length=50, null=True, blank=True)
    tag = models.TextField(null=True, blank=True)
    finding_count = models.PositiveIntegerField()
    record_count = models.PositiveIntegerField()
    record_ids = models.JSONField()


class Impact(models.Model):
    """The records that an edit of the tables, saved or not, would harm, and how."""

    created_at = models.DateTimeField(default=timezone.now)
    consequences = models.JSONField()
