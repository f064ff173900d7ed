"""Code lists loaded from a spreadsheet, by the command and in the admin site."""

import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from catalog.definitions.registry import current_formats
from catalog.definitions.shipped import shipped_definitions
from catalog.models import TableChange
from catalog.table_edits.editing import TablesRefused
from catalog.table_edits.undoing import UndoingEdit
from catalog.table_files.code_importing import plan_codes
from catalog.table_files.sheets import TableFile, as_workbook

FILE = "Liste;Code;Libellé\nLangues;qaa;parler local\nLangues;fre;françois\nFonds;a#b;Réserve\n;c;Dépôt\n"
PAGE = "/admin/catalog/codelist/import/"


def plan(content, name=""):
    return plan_codes(
        [TableFile(name, content.encode() if isinstance(content, str) else content)], shipped_definitions()
    )


def labels(table):
    return {row.code: row.label for row in table.codes}


def lists():
    return dict(current_formats()["intermarc"].code_lists)


def test_a_known_list_is_completed_and_another_is_created():
    languages, new = plan(FILE).lists
    assert labels(languages.after) == labels(languages.before) | {"qaa": "parler local", "fre": "françois"}
    assert (new.before, new.after.label, labels(new.after)) == (None, "Fonds", {"a b": "Réserve", "c": "Dépôt"})


@pytest.mark.parametrize(
    "content",
    [
        FILE.replace(";", "\t").encode("utf-16"),
        FILE.replace("Liste;Code;Libellé", "Mes codes\n\nlist;CODE;label").encode("mac-roman"),
        as_workbook([line.split(";") for line in FILE.splitlines()]),
    ],
    ids=["utf-16", "mac-roman", "xlsx"],
)
def test_other_ways_of_saving_it_give_the_same_lists(content):
    assert plan(content).lists == plan(FILE).lists


def test_a_list_is_recognised_by_where_it_is_used_and_gets_its_zeros_back():
    result = plan("list,used_in,code,label\nRôles,B 700 710 $4,70,Auteur\nRôles,,999,Autre\nAutres,B 700 $4,zz,Z\n")
    assert [each.after.name for each in result.lists] == ["author-functions", "autres"]
    assert labels(result.lists[0].after).items() >= {"0070": "Auteur", "0999": "Autre"}.items()
    assert "70 est lu 0070" in result.notices[0]


def test_without_a_column_for_it_the_file_names_the_list():
    assert plan("code;libellé\nqaa;local\n", "langues.csv").lists[0].after.name == "languages"


def test_a_second_label_for_a_code_is_named():
    result = plan(f"{FILE};c;Cave\n")
    assert labels(result.lists[1].after)["c"] == "Dépôt"
    assert result.notices[0].startswith("Ligne 6 : le code c a déjà le libellé « Dépôt ». « Cave »")


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        ("a;b\n", "en-tête est introuvable"),
        ("code;label\n", "aucun code"),
        ("code;label\na;b\n", "Ligne 2 : il manque le nom de la liste"),
        (f"{FILE}Fonds;;Cave\n", "Ligne 6 : il manque le code"),
        (f"{FILE}Fonds;d;Cave; grenier\n", "Ligne 6 : il y a plus de cases"),
        (f"{FILE}Fonds;2026-02-01 00:00:00;Demi\n", "Ligne 6 : le tableur a fait une date"),
        (f"{FILE}Fonds;{'x' * 101};Long\n", "Fonds : .* 100 caractères"),
        (f"{FILE}languages;qab;Autre\n", "désignent la même liste"),
    ],
)
def test_a_fault_is_named(content, reason):
    with pytest.raises(TablesRefused, match=reason):
        plan(content)


def test_the_command_loads_the_lists_of_the_format_whole_and_the_journal_undoes_it(tables, corpus):
    path, before = corpus.parent / "format" / "intermarc-code-lists.tsv", lists()
    streams = {"stdout": io.StringIO(), "stderr": io.StringIO()}
    call_command("import_codes", path, "--dry-run", **streams)
    assert (lists(), TableChange.objects.count()) == (before, 0)
    call_command("import_codes", path, **streams)
    assert labels(lists()["author-functions"])["0020"] == "Agence de publicité"
    assert labels(lists()["distributor-functions"])["3340"] == "Cartier"
    loaded = {(row.code, row.label) for table in lists().values() for row in table.codes}
    rows = [line.split("\t") for line in path.read_text(encoding="utf-8").splitlines()[1:]]
    unread = [code for _list, _places, code, label in rows if (code.replace("#", " "), label) not in loaded]
    assert unread == ["ndo", "nso"]
    assert plan_codes([TableFile("", path.read_bytes())], current_formats()).lists == []
    UndoingEdit(list(TableChange.objects.all())).save(None)
    assert lists() == before


def test_an_upload_is_previewed_then_saved_once_confirmed(tables, client, administrator):
    client.force_login(administrator)
    preview = client.post(PAGE, {"files": SimpleUploadedFile("codes.csv", FILE.encode())})
    assert ("parler local" in preview.text, "fonds" in lists()) == (True, False)
    confirmation = {name: preview.context[name] for name in ("carried", "version")}
    assert client.post(f"{PAGE}impact/", confirmation).context["effects"] == []
    assert "ont changé" in client.post(PAGE, confirmation | {"version": "older"}).text
    assert client.post(PAGE, confirmation).status_code == 302
    assert labels(lists()["fonds"])["c"] == "Dépôt"
    assert set(TableChange.objects.values_list("origin", "author")) == {("imported", administrator.pk)}
