"""Marks every edit of the tables, so that compiled definitions are never stale in any process."""

import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from django.apps import apps
from django.db import connection
from django.db.models.signals import post_delete, post_save

from catalog.models import TablesVersion, formats, zones

_grouping = ContextVar("grouping_table_edits", default=False)


def tables_version() -> str:
    with connection.cursor() as cursor:  # every request asks, some of them several times
        cursor.execute(f"SELECT token FROM {TablesVersion._meta.db_table} ORDER BY id LIMIT 1")
        return next((token for (token,) in cursor.fetchall()), "")


def tables_changed(**_signal: Any) -> None:
    # A random token, not a counter: after a rollback or a restore, a counter would name other tables than before.
    if not _grouping.get():
        TablesVersion.objects.update_or_create(pk=1, defaults={"token": uuid.uuid4().hex})


@contextmanager
def one_edit() -> Iterator[None]:
    """Count all that is written inside as one edit. Bulk writes send no signal, so they need this."""
    reset = _grouping.set(True)
    try:
        yield
    finally:
        _grouping.reset(reset)
    tables_changed()


def watch_tables() -> None:
    for model in apps.get_app_config("catalog").get_models():
        if model.__module__ in (formats.__name__, zones.__name__) and model is not TablesVersion:
            post_save.connect(tables_changed, sender=model)
            post_delete.connect(tables_changed, sender=model)
