"""Writes a database and a backup of this release, which every later one must open: `python -m tests.releases.make`.

Run it once for each release. The files of earlier releases are never written again.
"""

import lzma
import sqlite3
import tempfile
import tomllib
from contextlib import closing
from pathlib import Path

from tests.installation import ROOT, Installation

FOLDER = Path(__file__).parent
DATABASE = "data/bordereau.sqlite3"
PASSWORD = "not a secret"

_FILL = f"""
import sys
sys.path.insert(0, {str(ROOT)!r})
from dataclasses import replace
from django.contrib.auth.models import User
from catalog.definitions.registry import current_formats
from catalog.table_edits.editing import apply_tables
from catalog.drafts.opening import draft_from
from django.core.management import call_command
from catalog.records.saving import save_record
from tests.links.catalogue import described, held
from tests.stored import LINK, edit, serial, store, store_authority

user = User.objects.create_superuser("administrator", password={PASSWORD!r})
store_authority()
edit(store(serial(LINK, title="Revue d’été"), user), "300 ## $a Note ajoutée", user)
draft_from(serial(title="Saisie en cours"), user)
store_authority("110 ## $w 20..b..... $a Buda", number="12345679")
held("30000001", "Le Phare", "730 ## $3 12345679 $w 20..b..... $a Buda $4 3250")
save_record(described("", "La Vigie", "780 #0 $3 30000001"), author=user, follow_links=True)
call_command("merge_authorities", "12345678", "12345679")
call_command("edit_records", "--query", "vigie", "--add-zone", "300 ## $a Note du lot")
apply_tables("intermarc", [replace(current_formats()["intermarc"].zones["753"], label="Libellé local")], user)
"""


def main():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        installation = Installation(folder)
        installation.run("init")
        installation.run("shell", "--no-imports", "--command", _FILL)
        installation.run("backup", FOLDER / f"{version}.zip")
        with closing(sqlite3.connect(folder / DATABASE)) as database:
            database.execute("VACUUM INTO ?", [str(folder / "whole")])
        (FOLDER / f"{version}.sqlite3.xz").write_bytes(lzma.compress((folder / "whole").read_bytes()))


if __name__ == "__main__":
    main()
