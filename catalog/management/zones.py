"""What the commands on zone tables and code lists share."""

import sys
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from catalog.definitions.registry import current_formats
from catalog.management.console import STANDARD_STREAM, RecordsCommand, failure
from catalog.marc.tables.definitions import Definitions
from catalog.table_edits.editing import TableEdit, TablesRefused
from catalog.table_edits.impact import counts_by_effect
from catalog.table_files.sheets import MAX_FILE_BYTES, TableFile


class ZonesCommand(RecordsCommand):
    def work(self, **options: Any) -> None:
        raise NotImplementedError

    def run(self, **options: Any) -> bool:
        try:
            self.work(**options)
        except TablesRefused as refused:
            raise failure(str(refused)) from None
        return True

    def finish(self, edit: TableEdit, seen_version: str, *, dry_run: bool) -> None:
        """Say how many records an import affects, and save it."""
        if edit.refusals:
            raise TablesRefused(edit.refusals)
        for effect, count in counts_by_effect(edit.comparison().consequences()).items():
            self.say(effect.counted(count))
        if dry_run:
            self.say(_("Essai : rien n’a été enregistré."))
        else:
            edit.save(None, seen_version)

    def output(self, data: bytes) -> None:
        """Write bytes, so that it is UTF-8 whatever the locale."""
        if hasattr(self.stdout, "buffer"):
            self.stdout.buffer.write(data)
            self.stdout.buffer.flush()
        else:
            self.stdout.write(data.decode(), ending="")

    def format_named(self, code: str) -> Definitions:
        formats = current_formats()
        if code not in formats:
            message = _("Le format « %(code)s » n’existe pas. Choisissez parmi : %(codes)s.")
            raise failure(message % {"code": code, "codes": ", ".join(formats)})
        return formats[code]


def table_file(name: str) -> TableFile:
    if name == STANDARD_STREAM:
        return TableFile("", sys.stdin.buffer.read(MAX_FILE_BYTES + 1))
    with Path(name).open("rb") as stream:
        return TableFile(name, stream.read(MAX_FILE_BYTES + 1))
