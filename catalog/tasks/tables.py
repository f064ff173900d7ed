from bisect import bisect

from django.db import transaction
from django.utils.translation import gettext as _
from django_tasks import task

from catalog.definitions.registry import current_formats
from catalog.models import Record
from catalog.records import rows
from catalog.records.error_counts import recount_errors
from catalog.records.scanning import pages_of_records
from catalog.support.chunks import chunks
from catalog.support.pacing import Pace
from catalog.work.reporting import report_progress, titled

# On SQLite, a save waits for the transaction under way.
_CHUNK_SIZE = 100


def _title(format_code: str, tags: list[str] | None) -> str:
    definitions = current_formats().get(format_code)
    title = _("Contrôle des notices après une modification des tables : %(format)s")
    return title % {"format": definitions.label if definitions else format_code}


@task
@titled(_title)
def follow_tables(format_code: str, tags: list[str] | None) -> None:
    """Index and link again the records that hold these zones (None: all of them), and judge every record again."""
    if format_code not in current_formats():
        return
    ids = list(Record.objects.live().filter(format_code=format_code).order_by("pk").values_list("pk", flat=True))
    to_derive = 0 if tags == [] else len(ids)
    pace = Pace()
    for page in pages_of_records(format_code, tags, size=_CHUNK_SIZE):
        with pace.giving_way(), transaction.atomic():
            rows.derive_again(rows.locked(record.pk for record in page), current_formats())
        report_progress(bisect(ids, page[-1].pk), to_derive + len(ids))
    for some_ids in chunks(ids, _CHUNK_SIZE):
        recount_errors(some_ids)
        report_progress(to_derive + bisect(ids, some_ids[-1]), to_derive + len(ids))
