"""Work in progress: drafts, their undo steps, and the templates that they start from."""

import uuid

from django.conf import settings
from django.db import models
from django.utils import timezone

from catalog.models.records import Record


class Draft(models.Model):
    """One cataloguer's worksheet. `document` and `base_document` are sheets: see `catalog.drafts.sheet`."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="drafts")
    # A draft outlives its record, and would then be saved as a new one.
    record = models.ForeignKey(Record, models.SET_NULL, null=True, blank=True, related_name="drafts")
    base_version = models.PositiveIntegerField(default=0)
    base_document = models.TextField(blank=True)
    document = models.TextField()
    unread_text = models.TextField(blank=True)  # typed in text mode and not yet readable as a record; a JSON string
    has_changes = models.BooleanField(default=False)
    next_key = models.PositiveIntegerField(default=1)
    updated_at = models.DateTimeField(default=timezone.now)

    first_step = models.PositiveIntegerField(default=0)
    step = models.PositiveIntegerField(default=0)
    last_step = models.PositiveIntegerField(default=0)
    typing_in = models.CharField(max_length=50, blank=True)  # keystrokes in one field are undone together
    # For each browser tab, its last operation and where that led, so that one sent twice is applied once.
    applied = models.JSONField(default=list, blank=True)

    def get_absolute_url(self) -> str:
        return f"/drafts/{self.pk}/"


class DraftStep(models.Model):
    """A sheet to come back to. Slots are used in a ring."""

    draft = models.ForeignKey(Draft, models.CASCADE, related_name="steps", db_index=False)
    slot = models.PositiveIntegerField()
    document = models.TextField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["draft", "slot"], name="slot_once_in_draft")]


class RecordTemplate(models.Model):
    """A sheet that every cataloguer can start from."""

    name = models.CharField(max_length=100)
    format_code = models.CharField(max_length=50)
    record_type = models.CharField(max_length=10, blank=True)
    document_type = models.CharField(max_length=10, blank=True)
    document = models.TextField()
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["format_code", "record_type", "document_type", "name"]

    def __str__(self) -> str:
        return self.name
