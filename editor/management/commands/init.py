from typing import Any

from django.core.management import BaseCommand, call_command

from catalog.definitions.install import install_shipped


class Command(BaseCommand):
    help = "Create or upgrade the database and the shipped tables. Safe to repeat."

    def handle(self, *args: Any, **options: Any) -> None:
        call_command("migrate", interactive=False, verbosity=0)
        for line in install_shipped().report():
            self.stderr.write(line, style_func=str)
