from pathlib import Path
from typing import Any

from django.core.management import CommandParser
from django.utils.translation import gettext as _

from catalog.management.console import failure
from catalog.management.zones import ZonesCommand
from catalog.marc.record import INTERMARC
from catalog.table_files.exporting import FORMS, TABLE, WORKBOOK, export_tables


class Command(ZonesCommand):
    help = "Export zone tables in the published layout, or as an Avram schema for one document type."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--marc", default=INTERMARC, help="the format; default: %(default)s")
        parser.add_argument("--tag", action="append", default=[], help="only this zone; may be repeated")
        parser.add_argument("--as", dest="form", choices=FORMS, default=TABLE, help="default: %(default)s")
        parser.add_argument("--document-type", default="", help="for Avram, such as IMP")
        parser.add_argument("--output", metavar="FILE", help="default: standard output")

    def work(self, **options: Any) -> None:
        if options["form"] == WORKBOOK and not options["output"] and self.stdout.isatty():
            raise failure(_("Un classeur ne s’affiche pas dans un terminal. Nommez un fichier avec --output."))
        definitions = self.format_named(options["marc"])
        data = export_tables(definitions, options["form"], options["tag"], options["document_type"]).data
        if options["output"]:
            Path(options["output"]).write_bytes(data)
        else:
            self.output(data)
