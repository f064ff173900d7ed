import lzma
import re

import pytest

from tests.installation import Installation, Visitor
from tests.releases.make import DATABASE, FOLDER, PASSWORD

KEPT = sorted([*FOLDER.glob("*.sqlite3.xz"), *FOLDER.glob("*.zip")])


def test_there_are_a_database_and_a_backup_to_open():
    assert {path.suffix for path in KEPT} == {".xz", ".zip"}


@pytest.mark.parametrize("kept", KEPT, ids=lambda path: path.name)
def test_what_a_release_stored_opens_with_its_records_history_drafts_tables_and_accounts(kept, tmp_path):
    installation, visitor = Installation(tmp_path), Visitor()
    if kept.suffix == ".zip":
        installation.run("restore", kept)
    else:
        (tmp_path / DATABASE).parent.mkdir()
        (tmp_path / DATABASE).write_bytes(lzma.decompress(kept.read_bytes()))
    with installation.serving() as server:
        visitor.submit(f"{server.url}/accounts/login/", username="administrator", password=PASSWORD)
        for path, text in {
            "/": "Saisie en cours",
            "/records/?q=ete": "Revue d’été",
            "/records/2/": "Buda musique",
            "/records/2/history/": "Note ajoutée",
            "/reference/intermarc/753/": "Libellé local",
            "/reference/marc21/504/": "Note de bibliographie",
            "/admin/catalog/tablechange/?format=intermarc&tag=753": "Libellé local",
        }.items():
            status, page = visitor.get(server.url + path)
            assert (status, text in page) == (200, True), path
    installation.run("backup", tmp_path / "every-table.zip")


def test_an_upgrade_counts_its_steps_once(tmp_path):
    installation = Installation(tmp_path)
    (tmp_path / DATABASE).parent.mkdir()
    (tmp_path / DATABASE).write_bytes(lzma.decompress((FOLDER / "0.1.0.sqlite3.xz").read_bytes()))
    steps = re.findall(r"étape (\d+) sur (\d+)", installation.run("init"))
    assert len(steps) > 1
    assert steps == [(str(step), str(len(steps))) for step in range(1, len(steps) + 1)]
    assert "étape" not in installation.run("init")
