import lzma

import pytest

from tests.installation import Installation, Visitor
from tests.releases.make import DATABASE, FOLDER, PASSWORD


def test_there_is_a_database_to_open():
    assert list(FOLDER.glob("*.sqlite3.xz"))


@pytest.mark.parametrize("kept", sorted(FOLDER.glob("*.sqlite3.xz")), ids=lambda path: path.name)
def test_the_database_of_a_release_opens_with_its_records_history_tables_and_accounts(kept, tmp_path):
    (tmp_path / DATABASE).parent.mkdir()
    (tmp_path / DATABASE).write_bytes(lzma.decompress(kept.read_bytes()))
    installation, visitor = Installation(tmp_path), Visitor()
    with installation.serving() as server:
        visitor.submit(f"{server.url}/accounts/login/", username="administrator", password=PASSWORD)
        for path, text in {
            "/records/?q=ete": "Revue d’été",
            "/records/2/": "Buda musique",
            "/records/2/history/": "Note ajoutée",
            "/reference/intermarc/753/": "Libellé local",
            "/admin/catalog/tablechange/": "Libellé local",
        }.items():
            status, page = visitor.get(server.url + path)
            assert (status, text in page) == (200, True), path
    installation.run("backup", tmp_path / "every-table.zip")
