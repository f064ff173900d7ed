"""A batch that changes every record, against the import of those records."""

from statistics import median

from catalog.models import Record
from tests.benchmarks import samples
from tests.benchmarks.catalogues import Catalogue
from tests.benchmarks.timing import Amount, Ratio

EDIT = ["edit_records", "--query", "", "--add-zone", "300 ## $a Note ajoutée par lot"]


def measure(folder, options):
    count = options.records // 2
    path = samples.repeated_file(folder, samples.BIBLIOGRAPHIC, count)
    runs = []
    for _run in range(options.runs):
        with Catalogue(folder) as catalogue:
            imported, edited = catalogue.command("import_records", path), catalogue.command(*EDIT, statuses=(0, 1))
            changed = Record.objects.filter(version=2).count()
            assert changed > 0.9 * count, changed
            runs.append((imported, edited, catalogue.command("edit_records", "--undo")))
    imported, edited, undone = (median(cost.seconds for cost in costs) for costs in zip(*runs, strict=True))
    yield Ratio(f"Batch over {count:,} records ({changed:,} changed) / import", edited, imported, 2)
    yield Ratio("Undo it / import", undone, imported)
    yield Amount("Peak memory of the batch", max(run[1].megabytes for run in runs), "MB", 300)
