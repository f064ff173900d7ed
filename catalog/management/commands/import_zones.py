from typing import Any

from django.core.management import CommandParser

from catalog.definitions.registry import compiled_version, current_formats
from catalog.management.zones import ZonesCommand, table_file
from catalog.table_files.importing import plan_import


class Command(ZonesCommand):
    help = "Import zone tables in the published layout (text, CSV or .xlsx), or an Avram schema. All or nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="+", metavar="FILE", help="- is standard input")
        parser.add_argument("--marc", help="the format, such as intermarc or marc21, if it cannot be detected")
        parser.add_argument("--dry-run", action="store_true", help="show what would change, and change nothing")

    def work(self, **options: Any) -> None:
        formats, version = current_formats(), compiled_version()
        format_code = self.format_named(options["marc"]).code if options["marc"] else ""
        plan = plan_import([table_file(name) for name in options["files"]], formats, format_code)
        for notice in plan.notices:
            self.say(notice)
        for zone in plan.zones:
            self.output("".join(f"{line}\n" for line in zone.changes(zone.after.tag)).encode())
        self.say(f"{formats[plan.format_code].label}. {plan.summary()}")
        self.finish(plan.edit(), version, dry_run=options["dry_run"])
