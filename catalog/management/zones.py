"""What the commands on zone tables share."""

from typing import Any

from django.utils.translation import gettext as _

from catalog.definitions.registry import current_formats
from catalog.management.console import RecordsCommand, failure
from catalog.marc.tables.definitions import Definitions
from catalog.table_edits.editing import TablesRefused


class ZonesCommand(RecordsCommand):
    def work(self, **options: Any) -> None:
        raise NotImplementedError

    def run(self, **options: Any) -> bool:
        try:
            self.work(**options)
        except TablesRefused as refused:
            raise failure(str(refused)) from None
        return True

    def output(self, data: bytes) -> None:
        """As bytes, so that it is UTF-8 whatever the locale."""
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
