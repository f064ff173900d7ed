import pytest

from tests.management.conftest import run  # noqa: F401


@pytest.fixture(autouse=True)
def _with_tables(tables):
    pass
