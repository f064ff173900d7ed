"""Batch edits, and what each did to each of its records."""

from datetime import timedelta

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from catalog.models.records import Record

_SILENCE_OF_STALLED_WORK = timedelta(seconds=45)


class Batch(models.Model):
    class Status(models.TextChoices):
        RUNNING = "running", _("Modification en cours")
        STOPPED = "stopped", _("Interrompu")
        DONE = "done", _("Terminé")
        UNDOING = "undoing", _("Annulation en cours")
        UNDONE = "undone", _("Annulé")

    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    undone_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    language = models.CharField(max_length=10, blank=True)  # of the messages that the work leaves
    # The same for a confirmation that is sent twice, and for a command that is run again.
    fingerprint = models.CharField(max_length=64, db_index=True)
    selection = models.TextField()  # which records were chosen, in words
    operations = models.TextField()  # JSON, as text because PostgreSQL's jsonb refuses \u0000
    status = models.CharField(max_length=10, choices=Status, default=Status.RUNNING)
    # These two count the records of the work under way, or of the last: the batch itself, or its undoing.
    total = models.PositiveIntegerField(default=0)
    done = models.PositiveIntegerField(default=0)
    created_at = models.DateTimeField(default=timezone.now)
    touched_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.selection

    def get_absolute_url(self) -> str:
        return f"/batches/{self.pk}/"

    @property
    def is_at_work(self) -> bool:
        return self.status in (self.Status.RUNNING, self.Status.UNDOING)

    @property
    def is_stalled(self) -> bool:
        return self.is_at_work and timezone.now() - self.touched_at > _SILENCE_OF_STALLED_WORK

    @property
    def percent(self) -> int:
        return min(100, 100 * self.done // max(self.total, 1))

    def counts(self) -> dict[str, int]:
        """Return the number of its records in each state."""
        return dict.fromkeys(BatchItem.State.values, 0) | dict(
            self.items.order_by().values_list("state").annotate(models.Count("record", distinct=True))
        )


class BatchItem(models.Model):
    """A record of a batch. One in which the operations find nothing to change is dropped.

    Each link back that the batch writes adds an item, so a record may have several.
    """

    class State(models.TextChoices):
        LEFT = "left", _("Laissées de côté")
        KEPT = "kept", _("Non annulées")
        CHANGED = "changed", _("Modifiées")
        UNDONE = "undone", _("Rétablies")
        WAITING = "waiting", _("Non traitées")

    batch = models.ForeignKey(Batch, models.CASCADE, related_name="items", db_index=False)
    record = models.ForeignKey(Record, models.CASCADE, related_name="+")
    version = models.PositiveIntegerField()  # the one that was chosen; the batch writes the next
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    reason = models.TextField(blank=True)  # why it was left alone, or kept

    class Meta:
        indexes = [models.Index(name="item_by_batch", fields=["batch", "state", "record"])]
