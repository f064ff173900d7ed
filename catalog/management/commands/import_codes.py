from typing import Any

from django.core.management import CommandParser

from catalog.definitions.registry import compiled_version, current_formats
from catalog.management.zones import ZonesCommand, table_file
from catalog.table_files.code_importing import plan_codes
from catalog.table_files.header import located


class Command(ZonesCommand):
    help = "Import code lists from a spreadsheet (text, CSV or .xlsx) with the columns list, code and label."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="+", metavar="FILE", help="- is standard input")
        parser.add_argument("--dry-run", action="store_true", help="show what would change, and change nothing")

    def work(self, **options: Any) -> None:
        formats, version = current_formats(), compiled_version()
        plan = plan_codes([table_file(name) for name in options["files"]], formats)
        for each in plan.lists:
            self.output("".join(f"{line}\n" for line in each.changes(each.after.label)).encode())
        for each in plan.lists:
            name = each.title if each.title == each.after.label else f"{each.title} → {each.after.label}"
            self.say(located(name, each.summary()))
        for notice in plan.notices:
            self.say(notice)
        self.say(plan.summary())
        self.finish(plan.edit(), version, dry_run=options["dry_run"])
