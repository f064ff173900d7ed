"""This version's commands against those of the release that `--released` names."""

import os
import sys
import tempfile
from pathlib import Path
from statistics import median

from tests.benchmarks import samples, workshop
from tests.benchmarks.catalogues import Catalogue
from tests.benchmarks.timing import Ratio


class Released(Catalogue):
    """An empty catalogue of the release, whose commands are the release's until `upgrade`."""

    def __init__(self, folder, checkout):
        self._attach(Path(tempfile.mkdtemp(dir=folder)))
        self._current = self.installation
        command = (sys.executable, checkout.resolve() / "manage.py")
        self.installation = workshop.installation_in(self._folder, self.database, command=command)
        self.database.create()
        self.command("init")

    def upgrade(self):
        self.installation = self._current
        return self.command("init")


def measure(folder, options):
    if not options.released:
        print("  Not measured without --released")
        return
    file = samples.repeated_file(folder, samples.INTERMARC, options.records)
    commands = {
        "Validate": ("validate_records", file),
        "Import": ("import_records", file),
        "Export": ("export_records", "--output", os.devnull),
    }
    runs = []
    for _run in range(options.runs):
        with Catalogue(folder) as ours, Released(folder, options.released) as theirs:
            runs.append(
                {
                    (name, side): catalogue.command(*arguments, statuses=(0, 1)).seconds
                    for name, arguments in commands.items()
                    for side, catalogue in enumerate((ours, theirs))
                }
            )
    for name in commands:
        took = (median(run[name, side] for run in runs) for side in range(2))
        yield Ratio(f"{name} {options.records:,} records / the release", *took, 1)
