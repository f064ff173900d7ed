from typing import Any

from django.core.management import BaseCommand, call_command

from catalog.table_edits.install import install_shipped
from editor.running import locks


class Command(BaseCommand):
    help = "Create or upgrade the database and the shipped tables. Safe to repeat."

    def handle(self, *args: Any, **options: Any) -> None:
        with locks.held("init", wait=True):
            call_command("migrate", interactive=False, verbosity=0)
        for line in install_shipped().report():
            self.stderr.write(line, style_func=str)
