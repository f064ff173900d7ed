import os
from pathlib import Path

import pytest
from django.contrib.auth.models import User
from django.utils import translation

from catalog.definitions.shipped import shipped_definitions
from editor.access import Role, give_role
from tests.background import _worker, no_worker  # noqa: F401
from tests.shipped_tables import django_db_setup, pytest_runtest_setup  # noqa: F401
from tests.skipping import pytest_terminal_summary, skip_for_corpus  # noqa: F401
from tests.sru_server import sru_server  # noqa: F401

PASSWORD = "mot-de-passe-des-tests"


@pytest.fixture(scope="session")
def corpus():
    """The folder of real records."""
    folder = os.environ.get("BORDEREAU_CORPUS")
    if not folder:
        skip_for_corpus("BORDEREAU_CORPUS does not name a folder of real records (see docs/testing.md)")
    if not Path(folder).is_dir():
        pytest.fail(f"BORDEREAU_CORPUS names {folder}, which is not a folder", pytrace=False)
    return Path(folder)


@pytest.fixture(scope="session")
def intermarc():
    """The shipped INTERMARC (B) definitions, with no database."""
    return shipped_definitions()["intermarc"]


@pytest.fixture
def tables(db):
    """A database that holds the shipped tables."""


@pytest.fixture(autouse=True)
def _default_language():
    """A request leaves its language active in the thread that made it."""
    yield
    translation.deactivate()


@pytest.fixture
def make_user(db):
    def make(name, role=Role.CATALOGUER):
        user = User.objects.create_user(name, password=PASSWORD)
        give_role(user, role)
        return user

    return make


@pytest.fixture
def reader(make_user):
    return make_user("reader", Role.READER)


@pytest.fixture
def cataloguer(make_user):
    return make_user("cataloguer", Role.CATALOGUER)


@pytest.fixture
def administrator(make_user):
    return make_user("administrator", Role.ADMINISTRATOR)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Some tests log a lone surrogate on purpose. xdist cannot send one, and would end the whole run."""
    report = yield
    report.sections = [(name, text.encode(errors="backslashreplace").decode()) for name, text in report.sections]
    return report
