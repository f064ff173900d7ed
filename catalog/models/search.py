from django.db import models

from catalog.models.records import Record, SortKeyField


class SearchEntry(models.Model):
    """The terms under which a live record is found. The database's full-text index follows this table by itself.

    On SQLite it does so through triggers, which a migration that rebuilds the table must create again.
    """

    record = models.OneToOneField(Record, models.CASCADE, primary_key=True, related_name="search_entry")
    terms = models.TextField()  # separated by one space


class SearchKeys(models.Model):
    """What hits are counted and sorted by. The rows are narrow, so that thousands are read at little cost."""

    record = models.OneToOneField(Record, models.CASCADE, primary_key=True, related_name="search_keys")
    record_type = models.CharField(max_length=10, blank=True)
    document_type = models.CharField(max_length=10, blank=True)
    format_code = models.CharField(max_length=50)
    year = models.PositiveSmallIntegerField()  # 0: not known
    languages = models.TextField(blank=True)  # separated by one space
    author = SortKeyField()

    class Meta:
        indexes = [
            models.Index(name="keys_by_year", fields=["year", "record", "format_code"]),
            models.Index(name="keys_by_author", fields=["author", "record", "format_code"]),
        ]


class Variant(models.Model):
    """Another form of a live record's heading or title, which leads to it in an alphabetical list."""

    record = models.ForeignKey(Record, models.CASCADE, related_name="+")
    kind = models.PositiveSmallIntegerField()  # 1 for an authority: SQLite cannot seek on Django's `NOT column`
    key = SortKeyField()
    text = models.TextField()

    class Meta:
        indexes = [models.Index(name="variant_by_key", fields=["kind", "key", "record"])]
