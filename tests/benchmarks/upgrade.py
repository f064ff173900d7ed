"""A large catalogue of the release that `--released` names, opened by this version."""

import time

from django.db import connections
from django_tasks import TaskResultStatus
from django_tasks_db.models import DBTaskResult

from catalog.models import Record, SearchKeys
from catalog.work.reporting import progress_of
from tests.benchmarks.chores import saver, while_saving
from tests.benchmarks.growth import TIMES
from tests.benchmarks.library import library_file
from tests.benchmarks.loopback import serving
from tests.benchmarks.released import Released
from tests.benchmarks.timing import Amount


def measure(folder, options):
    if not options.released:
        print("  Not measured without --released")
        return
    size = TIMES * options.records
    print(f"  {size:,} records", flush=True)
    with Released(folder, options.released) as catalogue:
        catalogue.command("import_records", library_file(folder, size))
        catalogue.database.settle()
        cost = catalogue.upgrade()
        yield Amount("Migrations and tables, before the site opens", cost.seconds, "s")
        yield Amount("  peak memory", cost.megabytes, "MB")
        with serving(catalogue) as server:
            yield from while_saving("Deriving links and indexes", _progress(catalogue), saver(catalogue, server))
        assert not DBTaskResult.objects.failed().exists()
        assert Record.objects.filter(version=1).count() == size - 1
        assert SearchKeys.objects.filter(year__gt=0).exists()


def _progress(catalogue):
    """Yield the percentages that the administrator's page shows."""
    connections["default"] = catalogue.new_connection()  # for this thread
    unfinished = DBTaskResult.objects.filter(status__in=[TaskResultStatus.READY, TaskResultStatus.RUNNING])
    while tasks := list(unfinished.all()):
        yield from ((task.pk, progress_of(task)) for task in tasks if progress_of(task) is not None)
        time.sleep(1)
    connections["default"].close()
