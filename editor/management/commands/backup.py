from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser
from django.utils.translation import gettext as _

from editor.backup.reporting import contents, failures_explained
from editor.backup.writing import write_backup


class Command(BaseCommand):
    help = "Write records, history, drafts, tables and accounts to one file. The site may be in use."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        with failures_explained(file):
            manifest = write_backup(file)
        message = _("Sauvegarde écrite dans %(path)s (%(contents)s).")
        self.stderr.write(message % {"path": file, "contents": contents(manifest)}, style_func=str)
