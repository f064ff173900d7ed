"""Measures each speed target beside its baseline. See docs/performance.md."""

import argparse
import os
import tempfile
from importlib import import_module
from pathlib import Path

import django

from tests.benchmarks import processes, workshop

PARTS = (
    "worksheet",
    "files",
    "conversion",
    "growth",
    "links",
    "waiting",
    "batches",
    "crowd",
    "chores",
    "upgrade",
    "released",
)


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--records", type=int, default=20_000, help="growth takes ten times as many too")
    parser.add_argument("--runs", type=int, default=5, help="of each command (default: %(default)s)")
    parser.add_argument("--requests", type=int, default=60, help="of each page (default: %(default)s)")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the large files and catalogues")
    parser.add_argument("--released", type=Path, metavar="FOLDER", help="a checkout of the last release")
    parser.add_argument("--busy", action="store_true", help="time commands by their processor time, not by the clock")
    options = parser.parse_args()
    processes.by_processor, workshop.keeps_libraries = options.busy, bool(options.keep)
    if not (corpus := os.environ.get("BORDEREAU_CORPUS")):
        parser.error("BORDEREAU_CORPUS must name the folder of real records")
    with tempfile.TemporaryDirectory(prefix="bordereau-bench-") as temporary:
        folder = (options.keep or Path(temporary)).resolve()
        folder.mkdir(exist_ok=True)
        # Commands run as they do once installed: compiled, and with their output buffered.
        for name in ("PYTHONDONTWRITEBYTECODE", "PYTHONUNBUFFERED"):
            os.environ.pop(name, None)
        os.environ["PYTHONPYCACHEPREFIX"] = str(folder / "compiled")
        empty = workshop.open_in(folder)
        os.environ.clear()
        os.environ.update(empty.environment, BORDEREAU_CORPUS=corpus, DJANGO_SETTINGS_MODULE="editor.settings")
        django.setup()
        lines = []
        for part in options.parts:
            print(f"\n{part}", flush=True)
            for line in import_module(f"tests.benchmarks.{part}").measure(folder, options):
                print(line, flush=True)
                lines.append(line)
    missed = sum(line.is_missed for line in lines)
    print(f"\nTargets missed: {missed} of {sum(line.target is not None for line in lines)}")


if __name__ == "__main__":
    main()
