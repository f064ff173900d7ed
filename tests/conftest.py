import os
from pathlib import Path

import pytest

from catalog.definitions.install import install_shipped
from catalog.definitions.shipped import shipped_definitions
from catalog.models import Format


@pytest.fixture(scope="session")
def corpus():
    """The folder of real records."""
    folder = os.environ.get("BORDEREAU_CORPUS")
    if not folder:
        pytest.skip("BORDEREAU_CORPUS does not name a folder of real records")
    return Path(folder)


@pytest.fixture(scope="session")
def intermarc():
    """The shipped INTERMARC (B) definitions, with no database."""
    return shipped_definitions()["intermarc"]


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock():
        install_shipped()


@pytest.fixture
def tables(db):
    """A database that holds the shipped tables. A test that commits empties it, so they may need installing again."""
    if not Format.objects.exists():
        install_shipped()
