"""What the parts of one run share: a folder, a kind of database, and an empty catalogue to copy."""

import atexit
import os

from tests.benchmarks.databases import PostgresqlDatabase, SqliteDatabase
from tests.installation import Installation

_SERVER_URL = os.environ.get("DATABASE_URL", "")
IS_POSTGRESQL = _SERVER_URL.startswith("postgres")

empty = None
keeps_libraries = False


def new_database(folder):
    if not IS_POSTGRESQL:
        return SqliteDatabase(folder)
    database = PostgresqlDatabase(_SERVER_URL, folder)
    if not (keeps_libraries and folder.name.startswith("library-")):
        atexit.register(database.drop)
    return database


def installation_in(folder, database, **options):
    # One data folder, hence one secret key: a session made by this process is then valid for a server.
    return Installation(folder, DATABASE_URL=database.url, BORDEREAU_DATA=str(folder.parent / "data"), **options)


def open_in(folder):
    """Create the empty catalogue, and return its installation."""
    global empty
    empty = new_database(folder / "empty")
    installation = installation_in(folder / "empty", empty)
    empty.create()
    installation.run("init")
    return installation
