import io
import json

import pytest
from django.core.management import CommandError, call_command

from catalog.definitions.registry import current_formats
from catalog.models import TableChange
from tests.stored import fresh, serial, store
from tests.zone_tables import HEADER, LOCAL_ZONE, row, text

pytestmark = pytest.mark.usefixtures("tables")

STRICTER_753 = [HEADER, row("753|||||R", "AAAAAAAAI"), row("|$d||||NR", "OFFFFFFFI")]


def run(*arguments):
    out, errors = io.StringIO(), io.StringIO()
    call_command(*map(str, arguments), stdout=out, stderr=errors)
    return out.getvalue(), errors.getvalue()


@pytest.fixture
def file(tmp_path):
    def write(name, rows):
        (tmp_path / name).write_text(text(rows), encoding="utf-8")
        return tmp_path / name

    return write


def test_a_dry_run_shows_the_changes_and_the_records_at_stake(file):
    store(serial("753 ## $a Variante"))
    out, errors = run("import_zones", file("753.txt", STRICTER_753), "--dry-run")
    assert out == "753, $d : statut F → O pour IMP\n"
    assert "1 notice aujourd’hui sans erreur serait en erreur." in errors
    assert not TableChange.objects.exists()


def test_an_import_is_logged_and_followed(file, django_capture_on_commit_callbacks):
    stored = store(serial("753 ## $a Variante"))
    with django_capture_on_commit_callbacks(execute=True):
        run("import_zones", file("753.txt", STRICTER_753), file("989.txt", LOCAL_ZONE))
    assert sorted(TableChange.objects.values_list("key", "origin")) == [("753", "imported"), ("989", "imported")]
    assert fresh(stored).error_count == 1
    assert "Inchangées : 1." in run("import_zones", file("989.txt", LOCAL_ZONE))[1]


def test_nothing_is_half_applied(file):
    bad = file("753.txt", [*STRICTER_753, row("|$k||||NR", "AX")])
    with pytest.raises(CommandError, match=r"753\.txt : Ligne 4, colonne SON") as failed:
        run("import_zones", file("989.txt", LOCAL_ZONE), bad)
    assert failed.value.returncode == 2
    assert "989" not in current_formats()["intermarc"].zones


@pytest.mark.parametrize("form", ["table", "xlsx"])
def test_an_export_undoes_a_later_import(file, tmp_path, form):
    before = current_formats()["intermarc"].zones["753"]
    run("export_zones", "--tag", "753", "--as", form, "--output", tmp_path / "kept")
    run("import_zones", file("753.txt", STRICTER_753))
    assert current_formats()["intermarc"].zones["753"] != before
    run("import_zones", tmp_path / "kept")
    assert current_formats()["intermarc"].zones["753"] == before


def test_avram_goes_to_standard_output():
    out, _errors = run("export_zones", "--marc", "marc21", "--as", "avram", "--document-type", "CR", "--tag", "550")
    assert list(json.loads(out)["fields"]) == ["550"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["import_zones", "absent.txt"], "absent.txt"),
        (["export_zones", "--marc", "unimarc"], "intermarc, intermarc-authority"),
        (["export_zones", "--tag", "989"], "pas de zone 989"),
        (["export_zones", "--as", "avram"], "--document-type"),
    ],
)
def test_what_cannot_be_done_has_status_2(arguments, cause):
    with pytest.raises(CommandError, match=cause) as failed:
        run(*arguments)
    assert failed.value.returncode == 2


def test_a_wrong_format_option_is_refused_with_the_right_one(file):
    with pytest.raises(CommandError, match=r"Écrivez --marc intermarc\."):
        run("import_zones", file("989.txt", LOCAL_ZONE), "--marc", "marc21")


def test_a_dry_run_counts_the_records_that_would_be_hidden(tmp_path):
    store(serial())
    run("export_zones", "--tag", "245", "--output", tmp_path / "245")
    edited = (tmp_path / "245").read_text(encoding="utf-8").replace("abcehi", "e")
    (tmp_path / "245").write_text(edited, encoding="utf-8")
    assert "1 notice porte une zone qui ne serait plus indexée" in run("import_zones", tmp_path / "245", "--dry-run")[1]
