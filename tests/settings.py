import atexit
import os
import shutil
import tempfile

os.environ["BORDEREAU_DATA"] = tempfile.mkdtemp(prefix="bordereau-tests-")
atexit.register(shutil.rmtree, os.environ["BORDEREAU_DATA"], ignore_errors=True)
os.environ["BORDEREAU_SRU_URL"] = ""

from editor.environment import SQLITE
from editor.settings import *  # noqa: F403
from editor.settings import DATA_DIR, DATABASES

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]

_database = DATABASES["default"]
_database["CONN_MAX_AGE"] = 0
if _database["ENGINE"] == SQLITE:
    # A file, so that threads and other processes see the same database.
    _database["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    _database["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
