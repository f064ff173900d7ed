import sys
from pathlib import Path
from typing import Any

from django.core.management import CommandParser
from django.utils.translation import gettext as _

from catalog.definitions.registry import compiled_version, current_formats
from catalog.management.console import STANDARD_STREAM
from catalog.management.zones import ZonesCommand
from catalog.table_edits.impact import counts_by_effect
from catalog.table_files.importing import MAX_FILE_BYTES, TableFile, plan_import


class Command(ZonesCommand):
    help = "Import zone tables in the published layout (text, CSV or .xlsx), or an Avram schema. All or nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="+", metavar="FILE", help="- is standard input")
        parser.add_argument("--marc", help="the format, such as intermarc or marc21, if it cannot be detected")
        parser.add_argument("--dry-run", action="store_true", help="show what would change, and change nothing")

    def work(self, **options: Any) -> None:
        formats, version = current_formats(), compiled_version()
        format_code = self.format_named(options["marc"]).code if options["marc"] else ""
        plan = plan_import([_file(name) for name in options["files"]], formats, format_code)
        for notice in plan.notices:
            self.say(notice)
        for zone in plan.zones:
            self.output("".join(f"{line}\n" for line in zone.changes(zone.after.tag)).encode())
        self.say(f"{formats[plan.format_code].label}. {plan.summary()}")
        edit = plan.edit()
        for effect, count in counts_by_effect(edit.comparison().consequences()).items():
            self.say(effect.counted(count))
        if options["dry_run"]:
            self.say(_("Essai : rien n’a été enregistré."))
        else:
            edit.save(None, version)


def _file(name: str) -> TableFile:
    if name == STANDARD_STREAM:
        return TableFile("", sys.stdin.buffer.read(MAX_FILE_BYTES + 1))
    with Path(name).open("rb") as stream:
        return TableFile(name, stream.read(MAX_FILE_BYTES + 1))
