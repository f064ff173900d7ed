"""Exporting with each conversion, against pymarc."""

import os

from catalog.conversion import TARGETS
from tests.benchmarks import samples
from tests.benchmarks.catalogues import Catalogue
from tests.benchmarks.files import READ_AND_WRITE, pymarc_script
from tests.benchmarks.timing import Ratio, medians


def measure(folder, options):
    path = samples.repeated_file(folder, samples.BIBLIOGRAPHIC, options.records)
    with Catalogue(folder) as full:

        def export_as(code):
            return lambda: full.command("export_records", "--convert", code, "--output", os.devnull).seconds

        full.command("import_records", path)
        rivals = {"copy": pymarc_script(READ_AND_WRITE, path), **{code: export_as(code) for code in TARGETS}}
        took = medians(rivals, options.runs, warm_up=0)
    for code, target in TARGETS.items():
        name = f"Export {options.records:,} as {target.label} / pymarc reading, writing"
        yield Ratio(name, took[code], took["copy"], 5)
