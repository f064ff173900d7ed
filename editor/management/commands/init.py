from typing import Any

from django.core.management import BaseCommand, call_command
from django.core.management.commands import migrate
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.utils.translation import gettext as _

from catalog.table_edits.install import install_shipped
from editor.running import locks


class _Migrate(migrate.Command):
    """Counts the steps of an upgrade, some of which read every record. A new database is made in silence."""

    def handle(self, *args: Any, **options: Any) -> None:
        executor = MigrationExecutor(connection)
        is_upgrade = bool(executor.loader.applied_migrations)
        self._steps = len(executor.migration_plan(executor.loader.graph.leaf_nodes())) if is_upgrade else 0
        self._started = 0
        super().handle(*args, **options)

    def migration_progress_callback(self, action: str, migration: Any = None, fake: bool = False) -> None:
        if action == "apply_start" and self._steps:
            self._started += 1
            message = _("Mise à niveau de la base : étape %(step)d sur %(steps)d…")
            self.stderr.write(message % {"step": self._started, "steps": self._steps}, style_func=str)


class Command(BaseCommand):
    help = "Create or upgrade the database and the shipped tables. Safe to repeat."

    def handle(self, *args: Any, **options: Any) -> None:
        with locks.held("init", wait=True):
            call_command(_Migrate(), interactive=False, verbosity=0, stderr=self.stderr)
        for line in install_shipped().report():
            self.stderr.write(line, style_func=str)
