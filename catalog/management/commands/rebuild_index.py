from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import ngettext
from django_tasks import TaskResultStatus
from django_tasks_db.models import DBTaskResult

from catalog.definitions.registry import current_formats
from catalog.definitions.version import tables_version
from catalog.management.console import RecordsCommand
from catalog.models import Record
from catalog.records import rows
from catalog.records.error_counts import recount_errors
from catalog.search import fulltext
from catalog.support.chunks import chunks
from catalog.support.pacing import Pace
from catalog.work.queue import queued

_CHUNK_SIZE = 200


class Command(RecordsCommand):
    help = "Derive the search index, sort titles, links and error counts again. The site can stay in use."

    def run(self, **options: Any) -> bool:
        version, waiting = tables_version(), list(_waiting_passes().values_list("pk", flat=True))
        fulltext.rebuild()
        ids = list(Record.objects.order_by("pk").values_list("pk", flat=True))
        done, pace = 0, Pace()
        for some_ids in chunks(ids, _CHUNK_SIZE):
            with pace.giving_way(), transaction.atomic():
                rows.derive_again(rows.locked(some_ids), current_formats())
            recount_errors(some_ids)
            done += len(some_ids)
            self.show_progress(100 * done // len(ids), done)
        with transaction.atomic():
            # An edit of the tables queues nothing while a pass waits, so that pass is done only if there was none.
            if list(_waiting_passes().select_for_update()) and tables_version() == version:
                _waiting_passes().filter(pk__in=waiting).delete()
        self.say(ngettext("%(count)d notice indexée.", "%(count)d notices indexées.", done) % {"count": done})
        return True


def _waiting_passes() -> QuerySet[DBTaskResult]:
    return queued("tables.follow_tables").filter(status__in=[TaskResultStatus.READY, TaskResultStatus.FAILED])
