"""A PostgreSQL cluster on loopback that belongs to one test, which may therefore crash and restart it."""

import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

PROGRAMS = max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None) or shutil.which("initdb")
_OWNER = "postgres" if os.getuid() == 0 else None  # PostgreSQL refuses to run as root


class Cluster:
    def __init__(self, folder):
        self._folder = folder
        with socket.create_server(("127.0.0.1", 0)) as free:
            self._port = free.getsockname()[1]
        self.url = f"postgresql://bordereau@127.0.0.1:{self._port}/postgres"
        self._run("initdb", "--username=bordereau", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync")

    def start(self):
        options = f"-h 127.0.0.1 -p {self._port} -k {self._folder} -c fsync=off"
        self._run("pg_ctl", "start", "--wait", "--log", f"{self._folder}/log", "--options", options)

    def crash(self, *, check=True):
        self._run("pg_ctl", "stop", "--wait", "--mode", "immediate", check=check)

    def _run(self, program, *arguments, check=True):
        command = [Path(PROGRAMS).with_name(program), "--pgdata", f"{self._folder}/data", *arguments]
        subprocess.run(command, cwd=self._folder, user=_OWNER, stdout=subprocess.DEVNULL, check=check)


@contextmanager
def own_cluster():
    with tempfile.TemporaryDirectory(prefix="bordereau-postgresql.") as folder:
        if _OWNER:
            shutil.chown(folder, _OWNER)
        cluster = Cluster(folder)
        try:
            cluster.start()
            yield cluster
        finally:
            cluster.crash(check=False)
