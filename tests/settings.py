import os
import tempfile

os.environ["BORDEREAU_DATA"] = tempfile.mkdtemp(prefix="bordereau-tests-")

from editor.settings import *  # noqa: F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
