"""Validating, importing and exporting a file, against pymarc and marcvalidate."""

import os
import shutil
import sys
from statistics import median

from tests.benchmarks import samples
from tests.benchmarks.catalogues import Catalogue
from tests.benchmarks.processes import cost_of
from tests.benchmarks.timing import Ratio, in_turn, medians

_READ = """
import sys, pymarc
for record in pymarc.MARCReader(open(sys.argv[1], "rb"), force_utf8=True):
    assert record is not None
"""
READ_AND_WRITE = _READ + "    sys.stdout.buffer.write(record.as_marc())"
_WITH_OR_WITHOUT_FINDINGS = (0, 1)


def measure(folder, options):
    intermarc = samples.repeated_file(folder, samples.INTERMARC, options.records)
    one_kind = samples.repeated_file(folder, samples.BIBLIOGRAPHIC, options.records)  # an export holds only one

    processor = {"validate": [], "import": []}

    def seconds_of(name, cost):
        processor[name].append(cost.processor_seconds)
        return cost.seconds

    def import_anew():
        with Catalogue(folder) as empty:
            return seconds_of("import", empty.command("import_records", intermarc))

    with Catalogue(folder) as empty, Catalogue(folder) as full:

        def validation_of(path):
            return lambda: seconds_of(
                "validate", empty.command("validate_records", path, statuses=_WITH_OR_WITHOUT_FINDINGS)
            )

        full.command("import_records", one_kind)
        rivals = {
            "read": pymarc_script(_READ, intermarc),
            "validate": validation_of(intermarc),
            "import": import_anew,
            "copy": pymarc_script(READ_AND_WRITE, one_kind),
            "export": lambda: full.command("export_records", "--output", os.devnull).seconds,
        }
        runs = in_turn(rivals, options.runs)
        took = {name: median(seconds) for name, seconds in runs.items()}
        yield Ratio(f"Validate {options.records:,} records / pymarc reading", took["validate"], took["read"], 2)
        yield Ratio("  the processor time of its two processes", median(processor["validate"]), took["read"])
        yield Ratio("Import and index them / pymarc reading", took["import"], took["read"], 5)
        yield Ratio("  the processor time of its two processes", median(processor["import"]), took["read"])
        yield Ratio("  the fastest run of each", min(runs["import"]), min(runs["read"]))
        yield Ratio("Export as many / pymarc reading and writing", took["export"], took["copy"], 1)
        if not shutil.which("marcvalidate"):
            print("  marcvalidate is not installed: its line is not measured")
            return
        marc21 = samples.repeated_file(folder, samples.MARC21, options.records // 10)
        rivals = {"ours": validation_of(marc21), "theirs": lambda: cost_of("marcvalidate", marc21).seconds}
        took = medians(rivals, options.runs, warm_up=0)
        name = f"Validate {options.records // 10:,} MARC 21 records / marcvalidate"
        yield Ratio(name, took["ours"], took["theirs"], 1)


def pymarc_script(script, path):
    return lambda: cost_of(sys.executable, "-c", script, path).seconds
