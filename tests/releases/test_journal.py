"""Release 0.1.0 kept the changes of types and code lists apart from those of zones."""

import json
import lzma
import sqlite3
from contextlib import closing
from zipfile import ZipFile

import pytest

from tests.installation import Installation, Visitor
from tests.releases.make import DATABASE, FOLDER, PASSWORD

TABLE = "catalog_vocabularychange"
LIST = {"name": "fonds", "label": "Fonds anciens", "codes": [{"code": "a", "label": "Incunables"}]}
TYPES = {"label": "INTERMARC", "document_types": [{"code": "IMP", "label": "Type renommé"}]}
ROWS = [
    [1, "code_list", "fonds", LIST, None, {}, "edited", "2026-01-05 10:00:00+00:00", 1],
    [2, "format", "intermarc", TYPES | {"label": "Ancien nom"}, TYPES, {}, "edited", "2026-01-06 10:00:00+00:00", 1],
]


def released_database(installation, folder):
    (folder / DATABASE).parent.mkdir()
    (folder / DATABASE).write_bytes(lzma.decompress((FOLDER / "0.1.0.sqlite3.xz").read_bytes()))
    with closing(sqlite3.connect(folder / DATABASE)) as database, database:
        database.executemany(
            f"INSERT INTO {TABLE} (id, kind, key, before, after, copies, origin, created_at, author_id) "
            "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
            [[json.dumps(cell) if isinstance(cell, dict) else cell for cell in row] for row in ROWS],
        )


def released_backup(installation, folder):
    with ZipFile(FOLDER / "0.1.0.zip") as released, ZipFile(folder / "backup.zip", "w") as backup:
        members = {name: released.read(name) for name in released.namelist()}
        manifest = json.loads(members["manifest.json"])
        manifest["tables"][TABLE]["rows"] = len(ROWS)
        members["manifest.json"] = json.dumps(manifest)
        members[f"tables/{TABLE}.jsonl"] = "".join(json.dumps(row) + "\n" for row in ROWS)
        for name, content in members.items():
            backup.writestr(name, content)
    installation.run("restore", folder / "backup.zip")


@pytest.mark.parametrize("prepare", [released_database, released_backup])
def test_released_entries_are_in_one_journal_keep_their_addresses_and_can_be_undone(prepare, tmp_path):
    installation, visitor = Installation(tmp_path), Visitor()
    prepare(installation, tmp_path)
    with installation.serving() as server:
        journal = f"{server.url}/admin/catalog/tablechange/"
        visitor.submit(f"{server.url}/accounts/login/", username="administrator", password=PASSWORD)
        assert "Ancien nom" in visitor.get(f"{journal}?key=intermarc")[1]
        assert "Ancien nom" in visitor.get(f"{journal}vocabulary/2/")[1]
        assert "Libellé local" in visitor.get(f"{journal}zone/1/")[1]
        for address in ("vocabulary/1/", "zone/1/"):
            assert "La modification est annulée" in visitor.submit(journal + address)[1]
        assert "Incunables" in visitor.get(f"{server.url}/admin/catalog/codelist/fonds/change/")[1]
        assert "Libellé local" not in visitor.get(f"{server.url}/reference/intermarc/753/")[1]
