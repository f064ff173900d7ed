from django.db import transaction
from django_tasks import task

from catalog.definitions.registry import current_formats
from catalog.records import rows
from catalog.records.checking import refresh_error_counts
from catalog.records.scanning import pages_of_records


@task
def follow_tables(format_code: str, tags: list[str] | None) -> None:
    """Index and link again the records that hold these zones (None: all of them), and judge every record again."""
    if format_code not in current_formats():
        return
    for page in pages_of_records(format_code, tags):
        with transaction.atomic():
            rows.derive_again(rows.locked(record.pk for record in page), current_formats())
    refresh_error_counts(format_code)
