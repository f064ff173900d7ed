from typing import Any

from django.db import transaction
from django.utils.translation import ngettext

from catalog.definitions.registry import current_formats
from catalog.management.console import RecordsCommand
from catalog.models import Record
from catalog.records import rows
from catalog.records.error_counts import recount_errors
from catalog.search import fulltext
from catalog.support.chunks import chunks
from catalog.support.pacing import Pace

_CHUNK_SIZE = 200


class Command(RecordsCommand):
    help = "Derive the search index, sort titles, links and error counts again. The site can stay in use."

    def run(self, **options: Any) -> bool:
        fulltext.rebuild()
        ids = list(Record.objects.order_by("pk").values_list("pk", flat=True))
        done, pace = 0, Pace()
        for some_ids in chunks(ids, _CHUNK_SIZE):
            with pace.giving_way(), transaction.atomic():
                rows.derive_again(rows.locked(some_ids), current_formats())
            recount_errors(some_ids)
            done += len(some_ids)
            self.show_progress(100 * done // len(ids), done)
        self.say(ngettext("%(count)d notice indexée.", "%(count)d notices indexées.", done) % {"count": done})
        return True
