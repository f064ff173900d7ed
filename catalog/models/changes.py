"""The feed of changes that other systems follow. Only `catalog.records.changes` writes it."""

from secrets import token_hex

from django.db import models


class RecordChange(models.Model):
    """The latest change of one record. No key ties it to the record, because it outlives a removed example."""

    record_id = models.BigIntegerField(primary_key=True)
    changed_at = models.DateTimeField()
    position = models.BigIntegerField(null=True)  # in the feed; none until a reader has seen the change
    format_code = models.CharField(max_length=50)
    is_authority = models.BooleanField()
    identifier = models.TextField(blank=True)

    class Meta:
        indexes = [models.Index(name="change_in_feed", fields=["position", "changed_at"])]


def new_epoch() -> str:
    return token_hex(4)


class ChangeFeed(models.Model):
    """One row, made by the first reader. Positions compare only within one epoch, and a restore starts another."""

    epoch = models.CharField(max_length=8, default=new_epoch)
    last_position = models.BigIntegerField(default=0)
