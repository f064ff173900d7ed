"""Every test finds the shipped tables in the database, whichever tests ran before it.

A test that commits ends by emptying the database. Installing the tables again takes seconds, so they are installed once
and copied aside, and the copy is put back. It has the same version, so the compiled definitions stay valid too.
"""

import pytest
from django.apps import apps
from django.core.management.color import no_style
from django.db import connection, transaction

from catalog.definitions import registry
from catalog.models import Format
from catalog.table_edits.install import install_shipped

_COPY = pytest.StashKey[tuple]()


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker, pytestconfig):
    with django_db_blocker.unblock(), connection.cursor() as cursor:
        install_shipped()
        models = [model for model in apps.get_app_config("catalog").get_models() if model._base_manager.exists()]
        for model in models:
            cursor.execute(f"CREATE TABLE copy_of_{model._meta.db_table} AS SELECT * FROM {model._meta.db_table}")
        registry.current_formats()
    pytestconfig.stash[_COPY] = (django_db_blocker, models, registry._compiled)


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    """This comes before any fixture, and so outside the transaction that the test rolls back."""
    if _COPY in item.config.stash:
        # After a test that edits the tables, the shipped ones need not be compiled again either.
        blocker, models, registry._compiled = item.config.stash[_COPY]
        with blocker.unblock():
            if not Format.objects.exists():
                _put_back(models)


def _put_back(models):
    with transaction.atomic(), connection.cursor() as cursor:
        for model in models:
            cursor.execute(f"INSERT INTO {model._meta.db_table} SELECT * FROM copy_of_{model._meta.db_table}")
        for statement in connection.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)
