"""What a backup is: a ZIP file that no database engine owns.

`manifest.json` names the migrations that shaped the tables, and gives each table's columns and number of rows.
`tables/NAME.jsonl` has one row a line.
"""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TypedDict
from zipfile import BadZipFile, ZipFile

from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.state import ProjectState
from django.db.models import Model

FORMAT = "bordereau-backup-1"
MANIFEST = "manifest.json"


class BackupError(Exception):
    """`str()` is a message for the operator. Nothing was changed."""


class Table(TypedDict):
    columns: list[str]
    rows: int


class Manifest(TypedDict):
    format: str
    release: str
    created_at: str
    migrations: list[tuple[str, str]]
    tables: dict[str, Table]


def member_name(table: str) -> str:
    return f"tables/{table}.jsonl"


def read_manifest(path: Path) -> Manifest | None:
    """None if the file is not a whole backup."""
    try:
        with ZipFile(path) as archive:
            manifest = json.loads(archive.read(MANIFEST))
        return manifest if manifest["format"] == FORMAT else None
    except (BadZipFile, KeyError, TypeError, ValueError):
        return None


def applied_migrations() -> list[tuple[str, str]]:
    return sorted(MigrationExecutor(connection).loader.applied_migrations)


def models_by_table(migrations: Iterable[tuple[str, str]]) -> dict[str, type[Model]]:
    """The models as these migrations leave them, which may be older than the code's."""
    loader = MigrationExecutor(connection).loader
    state: ProjectState = loader.graph.make_state([key for key in migrations if key in loader.graph.nodes])
    models = state.apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in models if model._meta.managed and not model._meta.proxy}


def stored_fields(model: type[Model]) -> dict[str, Any]:
    return {str(field.column): field for field in model._meta.local_fields if field.column and not field.generated}
