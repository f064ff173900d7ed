from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser, call_command
from django.utils.translation import gettext as _

from editor.backup.reporting import contents, failures_explained
from editor.backup.restoring import restore_backup


class Command(BaseCommand):
    help = "Replace the whole database with a backup, written on SQLite or PostgreSQL, by this release or an older one."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--overwrite", action="store_true", help="even if the catalogue holds records")

    def handle(self, *args: Any, file: Path, overwrite: bool, **options: Any) -> None:
        with failures_explained(file):
            manifest = restore_backup(file, overwrite=overwrite)
        call_command("init", stdout=self.stdout, stderr=self.stderr)
        message = _("Sauvegarde du %(date)s restaurée (%(contents)s).")
        self.stderr.write(message % {"date": manifest["created_at"], "contents": contents(manifest)}, style_func=str)
