import json
import threading
from io import StringIO
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.db import connection

from catalog import exchange
from catalog.definitions.registry import current_formats
from catalog.drafts.opening import draft_from
from catalog.imports.staging import stage
from catalog.models import Record, Revision, ZoneDefinition
from catalog.search import Criteria, search
from editor.accounts.models import ApiToken
from editor.backup import archive, writing
from tests.installation import Installation
from tests.stored import edit, serial, store, store_authority, store_linked

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("tables")]


def command(*arguments):
    call_command(*arguments, stdout=StringIO(), stderr=(messages := StringIO()))
    return messages.getvalue()


def refusal(*arguments):
    with pytest.raises(CommandError) as caught:
        command(*arguments)
    assert caught.value.returncode == 2
    return str(caught.value)


def every_row():
    return {
        model._meta.label: sorted(model._base_manager.values(), key=lambda row: row[model._meta.pk.attname])
        for model in apps.get_models(include_auto_created=True)
        if model._meta.app_label != "sessions"
    }


def titles_found(query):
    return [record.title for record in search(Criteria(query)).records]


def rewritten(path, change):
    """The backup with each member passed through `change(name, content)`."""
    with ZipFile(path) as zipped:
        members = {name: change(name, zipped.read(name)) for name in zipped.namelist()}
    with ZipFile(path, "w") as zipped:
        for name, content in members.items():
            zipped.writestr(name, content)
    return path


@pytest.fixture
def backup(tmp_path, cataloguer):
    """Of a catalogue with something of every kind."""
    store_authority()
    edit(store_linked(2)[0], "245 1# $a Été 汉字 \x00\ud800 \u2028", cataloguer)
    draft_from(serial(title="Brouillon"), cataloguer)
    ApiToken.issue(cataloguer, "script")
    stage(SimpleUploadedFile("à importer.mrc", b"".join(exchange.write([serial()], "iso2709", print))), cataloguer)
    table = ZoneDefinition.objects.get(format_id="intermarc", tag="753")
    table.label = "Libellé local"
    table.save()
    assert "notices : 3, versions : 4, comptes : 1" in command("backup", tmp_path / "backup.zip")
    return tmp_path / "backup.zip"


@pytest.fixture
def new_installations(tmp_path):
    """With no table yet: one on SQLite, then one on PostgreSQL if the tests have it."""
    on_sqlite = Installation(tmp_path / "sqlite")
    if connection.vendor == "sqlite":
        yield [on_sqlite]
        return
    on_postgresql = Installation.on_test_database(tmp_path / "postgresql")
    on_postgresql.environment["DATABASE_URL"] += "_new"
    name = connection.ops.quote_name(connection.settings_dict["NAME"] + "_new")
    connection.cursor().execute(f"CREATE DATABASE {name}")
    yield [on_sqlite, on_postgresql]
    connection.cursor().execute(f"DROP DATABASE {name}")


def test_every_row_comes_back_by_way_of_new_installations(backup, new_installations):
    before = every_row()
    for installation in new_installations:
        installation.run("restore", backup)
        backup.unlink()
        installation.run("backup", backup)
    command("flush", "--no-input")
    command("restore", backup)
    assert every_row() == before
    assert titles_found("ete") == [Record.objects.get(version=2).title]
    assert current_formats()["intermarc"].zones["753"].label == "Libellé local"
    assert store(serial()).pk > max(row["id"] for row in before["catalog.Record"])
    assert backup.stat().st_mode & 0o077 == 0


def test_records_are_overwritten_only_on_request(backup, client, cataloguer):
    before = every_row()
    store(serial(title="Ultérieure"))
    client.force_login(cataloguer)
    assert "--overwrite" in refusal("restore", backup)
    assert titles_found("ulterieure") == ["Ultérieure"]
    command("restore", backup, "--overwrite")
    assert every_row() == before
    assert titles_found("ulterieure") == []
    assert client.get("/accounts/tokens/").status_code == 302


def test_a_backup_is_one_moment_and_holds_up_no_save(tmp_path, monkeypatch):
    stored, write_table = store(serial()), writing._write_table

    def save():
        edit(stored, "245 1# $a Pendant")
        connection.close()

    def write_then_save(zipped, model):
        table = write_table(zipped, model)
        if model._meta.db_table == Record._meta.db_table:
            saver = threading.Thread(target=save)
            saver.start()
            saver.join()
        return table

    monkeypatch.setattr(writing, "_write_table", write_then_save)
    command("backup", tmp_path / "backup.zip")
    assert Revision.objects.count() == 2
    command("restore", tmp_path / "backup.zip", "--overwrite")
    assert (Record.objects.get().title, Revision.objects.count()) == ("Revue", 1)


def test_a_backup_of_older_tables_is_migrated(tmp_path, cataloguer):
    store(serial())
    try:
        command("migrate", "accounts", "zero")
        command("migrate", "auth", "0011")
        command("backup", tmp_path / "older.zip")
    finally:
        command("migrate")
    assert ApiToken._meta.db_table not in archive.read_manifest(tmp_path / "older.zip")["tables"]
    ApiToken.issue(cataloguer, "ultérieur")
    command("restore", tmp_path / "older.zip", "--overwrite")
    assert (titles_found("revue"), User.objects.get(), ApiToken.objects.count()) == (["Revue"], cataloguer, 0)
    command("migrate", "--check")


def test_a_damaged_backup_changes_nothing(backup):
    store(serial(title="Ultérieure"))
    before, whole = every_row(), backup.read_bytes()
    revisions = archive.member_name(Revision._meta.db_table)

    def newer(name, content):
        if name != archive.MANIFEST:
            return content
        manifest = json.loads(content)
        return json.dumps(manifest | {"migrations": [*manifest["migrations"], ["catalog", "9999_later"]]})

    with ZipFile(backup) as zipped:
        place = zipped.getinfo(revisions).header_offset + 150
    for damage, cause in [
        (lambda: backup.write_bytes(whole[:-100]), "tronquée"),
        (lambda: backup.write_bytes(whole[:place] + b"\0" * 8 + whole[place + 8 :]), "abîmée"),
        (lambda: rewritten(backup, lambda name, content: b"" if name == revisions else content), "abîmée"),
        (lambda: rewritten(backup, newer), "plus récente"),
        (backup.unlink, "inaccessible"),
    ]:
        backup.write_bytes(whole)
        damage()
        assert cause in refusal("restore", backup, "--overwrite")
    assert every_row() == before
    assert titles_found("ulterieure") == ["Ultérieure"]


def test_a_backup_replaces_only_another_backup(tmp_path):
    (tmp_path / "notices.mrc").write_text("précieux")
    assert "pas une sauvegarde" in refusal("backup", tmp_path / "notices.mrc")
    assert "inaccessible" in refusal("backup", tmp_path / "absent" / "backup.zip")
    command("backup", tmp_path / "backup.zip")
    store(serial())
    assert "notices : 1" in command("backup", tmp_path / "backup.zip")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["backup.zip", "notices.mrc"]
