from django.db import models

from catalog.models.records import Record


class SearchEntry(models.Model):
    """The terms under which a live record is found. The database's full-text index follows this table by itself.

    On SQLite it does so through triggers, which a migration that rebuilds the table must create again.
    """

    record = models.OneToOneField(Record, models.CASCADE, primary_key=True, related_name="search_entry")
    terms = models.TextField()  # separated by one space
