"""An upgrade derives search terms, sort titles and keys again, and alters no record."""

from importlib import import_module

import pytest
from django.apps import apps
from django_tasks_db.models import DBTaskResult

from catalog.marc.record import Zone
from catalog.models import Record, SearchEntry
from catalog.records.saving import create_records, matching_ids
from catalog.search import Criteria, matching_records
from tests.stored import serial


@pytest.mark.usefixtures("tables")
def test_a_catalogue_indexed_by_the_last_release_is_indexed_again():
    marc = serial(title="\x98Al-\x9cQurʼān")
    marc = marc._replace(zones=(Zone("001", value="Q1 "), *marc.zones))
    (stored,) = create_records([marc], author=None)
    Record.objects.update(identifier="Q1 ", sort_title="al qur an")
    SearchEntry.objects.update(terms="_bibliographic al qur an")

    trim, *queueing = import_module("catalog.migrations.0007_derive_keys_again").Migration.operations
    trim.code(apps, None)
    assert matching_ids([marc]) == [stored.record.pk]
    for operation in queueing:
        operation.code(apps, None)
    for row in DBTaskResult.objects.all():
        row.task.call(*row.args_kwargs["args"])

    found = matching_records(Criteria("quran")).get()
    assert (found.sort_title, found.marc, found.version) == ("qur an", marc, 1)
