from django.db import transaction
from django_tasks import task

from catalog import storing
from catalog.checking import refresh_error_counts
from catalog.definitions.registry import current_formats
from catalog.definitions.trial import holders


@task
def follow_tables(format_code: str, tags: list[str] | None) -> None:
    """Index and link again the records that hold these zones (None: all of them), and judge every record again."""
    if format_code not in current_formats():
        return
    for page in holders(format_code, tags):
        with transaction.atomic():
            storing.derive_again(storing.locked(record.pk for record in page), current_formats())
    refresh_error_counts(format_code)
