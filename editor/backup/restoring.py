"""Replaces the whole database with a backup, in one transaction.

The rows are loaded into tables as they were when the backup was written, then migrated like those of any upgrade.
"""

import json
import zlib
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from django.contrib.contenttypes.models import ContentType
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Model
from django.utils.translation import gettext as _

from catalog.models import Record
from catalog.records.changes import forget_cursors
from editor.backup import archive
from editor.backup.archive import BackupError, Manifest, Table

_BYTES_AT_ONCE = 2**22


def restore_backup(path: Path, *, overwrite: bool) -> Manifest:
    manifest = archive.read_manifest(path)
    if manifest is None:
        raise BackupError(_("%(path)s n’est pas une sauvegarde de Bordereau, ou elle est tronquée.") % {"path": path})
    migrations = _known_migrations(manifest)
    # SQLite can change a table inside a transaction only if foreign keys were turned off before it.
    with connection.constraint_checks_disabled(), transaction.atomic():
        call_command("migrate", interactive=False, verbosity=0)
        if not overwrite and (count := Record.objects.count()):
            message = _("Ce catalogue n’est pas vide (notices : %(count)d). Pour le remplacer, ajoutez --overwrite.")
            raise BackupError(message % {"count": count})
        _empty_tables()
        if _migrate_back_to(migrations):
            _empty_tables()
        _load_tables(path, manifest, archive.models_by_table(migrations))
        ContentType.objects.clear_cache()
        call_command("migrate", interactive=False, verbosity=0)
        forget_cursors()
    if connection.vendor == "postgresql":
        _execute(["ANALYZE"])
    return manifest


def _known_migrations(manifest: Manifest) -> set[tuple[str, str]]:
    migrations = {(app, name) for app, name in manifest["migrations"]}
    known = MigrationExecutor(connection).loader.disk_migrations
    replaced = {key for migration in known.values() for key in migration.replaces}
    if migrations - known.keys() - replaced:
        message = _("Cette sauvegarde vient d’une version plus récente (%(release)s). Mettez d’abord Bordereau à jour.")
        raise BackupError(message % {"release": manifest["release"]})
    return migrations


def _load_tables(path: Path, manifest: Manifest, models: dict[str, type[Model]]) -> None:
    try:
        with ZipFile(path) as zipped:
            for name, table in manifest["tables"].items():
                _load_table(zipped, models[name], table)
        connection.check_constraints()
    except (BadZipFile, EOFError, zlib.error, KeyError, ValueError, ValidationError, IntegrityError) as error:
        message = _("La sauvegarde est abîmée (%(cause)s). Rien n’a été modifié.")
        raise BackupError(message % {"cause": error}) from error
    except DataError as error:
        message = _("La base de données refuse une valeur de la sauvegarde (%(cause)s). Rien n’a été modifié.")
        raise BackupError(message % {"cause": error}) from error
    _execute(connection.ops.sequence_reset_sql(no_style(), list(models.values())))


def _empty_tables() -> None:
    if connection.vendor == "postgresql":
        # Migrations leave checks pending, which bar TRUNCATE, and foreign keys immediate, which bars loading.
        _execute(["SET CONSTRAINTS ALL IMMEDIATE", "SET CONSTRAINTS ALL DEFERRED"])
    tables = list(archive.models_by_table(archive.applied_migrations()))
    _execute(connection.ops.sql_flush(no_style(), tables))


def _migrate_back_to(migrations: set[tuple[str, str]]) -> bool:
    executor = MigrationExecutor(connection)
    every = executor.migration_plan(executor.loader.graph.leaf_nodes(), clean_start=True)
    plan = [(each, True) for each, _backwards in reversed(every) if (each.app_label, each.name) not in migrations]
    if plan:
        executor.migrate(None, plan=plan)
    return bool(plan)


def _load_table(zipped: ZipFile, model: type[Model], table: Table) -> None:
    name, quote = model._meta.db_table, connection.ops.quote_name
    fields = [archive.stored_fields(model)[column] for column in table["columns"]]
    insert = f"INSERT INTO {quote(name)} ({', '.join(map(quote, table['columns']))}) "
    insert += f"VALUES ({', '.join(['%s'] * len(fields))})"
    count = 0
    with zipped.open(archive.member_name(name)) as member, connection.cursor() as cursor:
        while lines := member.readlines(_BYTES_AT_ONCE):
            rows = [
                [
                    field.get_db_prep_save(field.to_python(value), cursor.db)
                    for field, value in zip(fields, json.loads(line), strict=True)
                ]
                for line in lines
            ]
            cursor.executemany(insert, rows)
            count += len(rows)
    if count != table["rows"]:
        raise ValueError(f"{name} : {count} / {table['rows']}")


def _execute(statements: list[str]) -> None:
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)
