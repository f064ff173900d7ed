"""Making, copying and dropping the benchmark's own databases. The one that DATABASE_URL names is never written to."""

import sqlite3
from contextlib import closing
from hashlib import sha256
from pathlib import Path
from urllib.parse import urlsplit


class SqliteDatabase:
    def __init__(self, folder):
        self.name = str(folder / "catalogue.sqlite3")
        self.url = f"sqlite:///{self.name}"

    def create(self, model=None):
        if model:
            with closing(sqlite3.connect(model.name)) as source, closing(sqlite3.connect(self.name)) as copy:
                source.backup(copy)

    def exists(self):
        return Path(self.name).exists()

    def drop(self):
        """The file goes with its folder."""

    def settle(self):
        with closing(sqlite3.connect(self.name)) as database:
            database.execute("PRAGMA wal_checkpoint(TRUNCATE)")

    def size(self):
        return Path(self.name).stat().st_size


class PostgresqlDatabase:
    def __init__(self, server_url, folder):
        self._server_url, self.name = server_url, f"bordereau_bench_{sha256(bytes(folder)).hexdigest()[:32]}"
        self.url = urlsplit(server_url)._replace(path=self.name).geturl()

    def create(self, model=None):
        _run(self._server_url, f"CREATE DATABASE {self.name}" + (f" TEMPLATE {model.name}" if model else ""))

    def exists(self):
        return bool(_run(self._server_url, f"SELECT 1 FROM pg_database WHERE datname = '{self.name}'"))

    def drop(self):
        _run(self._server_url, f"DROP DATABASE IF EXISTS {self.name} WITH (FORCE)")

    def settle(self):
        """Do now what autovacuum would do within minutes."""
        _run(self.url, "VACUUM ANALYZE")

    def size(self):
        return _run(self.url, "SELECT pg_database_size(current_database())")[0]


def _run(url, statement):
    import psycopg  # SQLite does without it

    with psycopg.connect(url, autocommit=True) as connection:
        cursor = connection.execute(statement)
        return cursor.fetchone() if cursor.description else None
