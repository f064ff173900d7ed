"""What release 0.1.0 offered to programs still works. The `0.1.0-*` files were written by that release."""

import json
import lzma
import sqlite3
import sys
from contextlib import closing
from importlib import import_module

import pytest

from tests.installation import ROOT, Installation, Visitor, wait_until
from tests.releases.make import DATABASE, FOLDER, PASSWORD
from tests.releases.offered import described

MODULES = (FOLDER / "0.1.0-modules.txt").read_text(encoding="utf-8").split()
NAMES = json.loads((FOLDER / "0.1.0-names.json").read_text(encoding="utf-8"))


def test_every_module_still_imports():
    assert [import_module(name) for name in MODULES if not name.endswith("__main__")]


@pytest.mark.parametrize("path", NAMES)
def test_an_offered_name_takes_what_it_took(path):
    then, now = NAMES[path], described(*path.split(":"))
    assert set(then.get("members", ())) <= set(now.get("members", ()))
    old, new = then.get("parameters", []), now.get("parameters", [])
    positional = [name.rstrip("?") for name in old if not name.startswith("*")]
    assert [name.rstrip("?") for name in new[: len(positional)]] == positional
    assert {name.strip("*?") for name in old} <= {name.strip("*?") for name in new}
    assert {name for name in new if not name.endswith("?")} <= set(old)


def test_a_script_prints_what_it_printed(tmp_path):
    Installation(tmp_path).run("init")
    script = Installation(tmp_path, (sys.executable, FOLDER / "script_for_0_1_0.py"), PYTHONPATH=str(ROOT))
    assert script.run() == (FOLDER / "0.1.0-script.txt").read_text(encoding="utf-8")


def test_an_upgrade_runs_the_queued_task_derives_the_new_links_and_alters_no_other_record(tmp_path):
    """The database holds a renamed body, whose new heading is queued for 101 records, and three more records."""
    path, visitor = tmp_path / DATABASE, Visitor()
    path.parent.mkdir()
    path.write_bytes(lzma.decompress((FOLDER / "0.1.0-with-queued-task.xz").read_bytes()))

    def rows(query):
        with closing(sqlite3.connect(path, timeout=60)) as database:
            return database.execute(query).fetchall()

    others = "SELECT id, version, document FROM catalog_record WHERE id > 102"
    before = rows(others)
    with Installation(tmp_path).serving() as server:
        wait_until(lambda: not rows("SELECT 1 FROM django_tasks_database_dbtaskresult WHERE status <> 'SUCCESSFUL'"))
        visitor.submit(f"{server.url}/accounts/login/", username="administrator", password=PASSWORD)
        subject, former_title = (visitor.get(f"{server.url}/records/{pk}/")[1] for pk, *_rest in before[:2])
    assert "La Vigie" in subject
    assert "La Vigie" in former_title
    assert rows("SELECT count(*) FROM catalog_record WHERE document LIKE '%Buda records%'") == [(102,)]
    assert rows(others) == before
