"""Bordereau as an operator runs it: in processes of its own, with the real settings."""

import os
import re
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from http.cookiejar import CookieJar
from pathlib import Path
from typing import NamedTuple
from urllib.error import HTTPError
from urllib.parse import quote, urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

from django.db import connection

ROOT = Path(__file__).resolve().parent.parent
PATIENCE_SECONDS = 180


_DYING = """
import itertools, os, runpy, signal, sys
from django.db.backends.signals import connection_created

chunks = itertools.count(1)

def die_in_time(execute, sql, *rest):
    result = execute(sql, *rest)
    if sql.startswith("INSERT INTO catalog_revision") and next(chunks) == 3:
        os.kill(os.getpid(), signal.SIGKILL)
    return result

def watch(connection, **_):
    connection.execute_wrappers[:] = [die_in_time]

connection_created.connect(watch)
sys.argv = sys.argv[1:]
sys.path.insert(0, os.path.dirname(sys.argv[0]))
runpy.run_path(sys.argv[0], run_name="__main__")
"""


class Server(NamedTuple):
    process: subprocess.Popen
    link: str  # as printed

    @property
    def url(self):
        return re.match(r"https?://[^/]+", self.link)[0]


class Installation:
    def __init__(self, folder, command=(sys.executable, ROOT / "manage.py"), **environment):
        own = ("BORDEREAU_", "DJANGO_", "DATABASE_URL", "PYTHONPATH")
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(own)}
        self.folder, self.command = folder, command
        self.environment = inherited | {"BORDEREAU_DATA": str(folder / "data"), "BORDEREAU_SRU_URL": ""} | environment
        folder.mkdir(exist_ok=True)

    @classmethod
    def on_test_database(cls, folder, **environment):
        database = {name: quote(str(value)) for name, value in connection.settings_dict.items()}
        pattern = "sqlite:///{NAME}"
        if connection.vendor == "postgresql":
            pattern = "postgresql://{USER}:{PASSWORD}@{HOST}:{PORT}/{NAME}"
        return cls(folder, DATABASE_URL=pattern.format(**database), **environment)

    def start(self, *arguments, **options):
        # Tests started in the background of a script ignore Ctrl+C, and the command would inherit that.
        options.setdefault("preexec_fn", lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        return subprocess.Popen(
            [*self.command, *arguments], env=self.environment, cwd=self.folder, encoding="utf-8", **options
        )

    def run_until_killed(self, *arguments):
        """The command gets SIGKILL inside the third transaction that stores records."""
        command = [sys.executable, "-c", _DYING, ROOT / "manage.py", *arguments]
        done = subprocess.run(
            command, env=self.environment, cwd=self.folder, capture_output=True, timeout=PATIENCE_SECONDS, check=False
        )
        assert done.returncode == -signal.SIGKILL, done.stderr

    def run(self, *arguments, status=0):
        """Standard output, then standard error."""
        process = self.start(*arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        output = "".join(process.communicate(timeout=PATIENCE_SECONDS))
        assert process.returncode == status, output
        assert "Traceback" not in output
        return output

    @contextmanager
    def serving(self, *arguments):
        with self.start("serve", "--port", "0", *arguments, stdout=subprocess.PIPE, start_new_session=True) as process:
            try:
                yield Server(process, next(line.strip() for line in process.stdout if "://" in line))
            finally:
                with suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)


class Visitor:
    """A browser with cookies and no JavaScript."""

    def __init__(self):
        self._cookies = CookieJar()
        self._opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(self._cookies))

    def get(self, url, **options):
        try:
            response = self._opener.open(Request(url, **options), timeout=PATIENCE_SECONDS)
        except HTTPError as refusal:
            response = refusal
        with response:
            return response.status, response.read().decode(errors="replace")

    def submit(self, url, **fields):
        self.get(url)
        token = next(cookie.value for cookie in self._cookies if cookie.name == "csrftoken")
        return self.get(url, data=urlencode({"csrfmiddlewaretoken": token, **fields}).encode())


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result
