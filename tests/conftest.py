import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def corpus():
    """The folder of real records."""
    folder = os.environ.get("BORDEREAU_CORPUS")
    if not folder:
        pytest.skip("BORDEREAU_CORPUS does not name a folder of real records")
    return Path(folder)
