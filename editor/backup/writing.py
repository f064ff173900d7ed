"""Writes a backup from one snapshot of the database, without holding up those who use it."""

import json
import os
import tempfile
from base64 import b64encode
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from django.db import connection, transaction
from django.db.models import Model
from django.utils import timezone
from django.utils.translation import gettext as _

from editor.backup import archive
from editor.backup.archive import BackupError, Manifest, Table

# Sessions and failed sign-ins: a restored site starts without them.
_PASSING_APPS = ("sessions", "axes")
_ROWS_AT_ONCE = 50  # a piece of an uploaded file is a row of a megabyte


def write_backup(path: Path) -> Manifest:
    """The file appears whole or not at all, and only its owner can read it: it holds the digests of passwords."""
    if path.exists() and path.stat().st_size and archive.read_manifest(path) is None:
        raise BackupError(_("%(path)s existe et n’est pas une sauvegarde. Choisissez un autre nom.") % {"path": path})
    descriptor, draft = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.")
    try:
        with os.fdopen(descriptor, "wb") as file:
            manifest = _write_archive(file)
            file.flush()
            os.fsync(descriptor)
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)
    return manifest


def _write_archive(file: IO[bytes]) -> Manifest:
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as zipped:
        with _snapshot():
            if not (migrations := archive.applied_migrations()):
                raise BackupError(_("Il n’y a rien à sauvegarder : vérifiez BORDEREAU_DATA ou DATABASE_URL."))
            manifest = Manifest(
                format=archive.FORMAT,
                release=version("bordereau"),
                created_at=timezone.now().isoformat(timespec="seconds"),
                migrations=migrations,
                tables={
                    table: _write_table(zipped, model)
                    for table, model in archive.models_by_table(migrations).items()
                    if model._meta.app_label not in _PASSING_APPS
                },
            )
        zipped.writestr(archive.MANIFEST, json.dumps(manifest, indent=1))
    return manifest


@contextmanager
def _snapshot() -> Iterator[None]:
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
        return
    # Not `atomic`, which would take SQLite's write lock.
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _write_table(zipped: ZipFile, model: type[Model]) -> Table:
    fields = archive.stored_fields(model)
    rows = model._base_manager.order_by("pk").values_list(*(field.attname for field in fields.values()))
    encode = json.JSONEncoder(separators=(",", ":"), default=_as_text).encode
    count = 0
    with zipped.open(archive.member_name(model._meta.db_table), "w", force_zip64=True) as member:
        for row in rows.iterator(_ROWS_AT_ONCE):
            member.write(f"{encode(row)}\n".encode())
            count += 1
    return Table(columns=list(fields), rows=count)


def _as_text(value: object) -> str:
    """In the form that the field's `to_python` reads back."""
    return b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)
