"""A batch that adds, changes or removes a link does the same in its target, and undoes both."""

import pytest

from catalog.batches import running
from catalog.models import Batch, Record
from catalog.quality.surveys import request_survey
from tests.background import run_queued_work
from tests.links.catalogue import held, lines
from tests.stored import edit, fresh

FORWARD, BACK = "785 #0 $3 30000002 $t Nouvelle", "780 #0 $3 30000001 $t Ancienne. $d 1999"


def documents():
    return list(Record.objects.order_by("pk").values_list("document", flat=True))


@pytest.fixture(params=[1, 200], ids=["a record at a time", "together"])
def _in_chunks(request, monkeypatch):
    monkeypatch.setattr(running.Pace, "portion", lambda _pace, _most: request.param)


@pytest.mark.usefixtures("_in_chunks")
@pytest.mark.parametrize(
    ("arguments", "has"),
    [
        (["--query", "ancienne -zone:780", "--remove-zone", "785"], []),
        (["--query", "zone:785", "--set-indicator", "785/2", "2"], [BACK.replace("#0", "#2")]),
        (["--query", "zone:785", "--add-zone", "787 2# $3 30000002"], [BACK, "787 2# $3 30000001 $t Ancienne"]),
        (["--query", "", "--remove-zone", "785", "--remove-zone", "780"], []),
        (["--query", "", "--remove-zone", "785", "--replace", "245$a", "Nouvelle", "Neuve"], []),
    ],
)
def test_the_target_follows_and_is_undone_to_the_byte(run, arguments, has):
    held("30000001", "Ancienne", FORWARD)
    target, before = held("30000002", "Nouvelle", BACK), documents()
    tried = run("edit_records", *arguments, "--dry-run")
    assert ("modifier : 2. Laissées de côté : 0" in tried.messages, documents()) == (True, before)
    result = run("edit_records", *arguments)
    assert (result.status, "modifiées : 2. Laissées de côté : 0" in result.messages) == (0, True)
    assert lines(target, "780", "787") == has
    assert fresh(target).title == ("Neuve" if "Neuve" in arguments else "Nouvelle")
    result = run("edit_records", "--undo")
    assert (result.status, "rétablies : 2." in result.messages, documents()) == (0, True, before)


@pytest.mark.usefixtures("_in_chunks")
def test_one_target_answers_many_records(run):
    target = held("30000009", "Cible")
    for rank in (1, 2, 3):
        held(f"3000000{rank}", f"Revue {rank}")
    before = documents()
    result = run("edit_records", "--query", "revue", "--add-zone", "787 2# $3 30000009")
    assert result.messages.count("Le lien inverse est ajouté dans « Cible »") == 1
    assert lines(target, "787") == [f"787 2# $3 3000000{rank} $t Revue {rank}" for rank in (1, 2, 3)]
    assert (run("edit_records", "--undo").status, documents()) == (0, before)


def test_a_record_that_is_left_alone_changes_no_target(run):
    held("30000001", "Ancienne", FORWARD)
    held("30000002", "Nouvelle", BACK)
    before = documents()
    arguments = ["--query", "zone:785", "--remove-zone", "785", "--add-zone", "753 #2 $a Indicateur interdit"]
    for options in (["--dry-run"], []):
        result = run("edit_records", *arguments, *options)
        assert (result.status, ": 0. Laissées de côté : 1" in result.messages, documents()) == (1, True, before)


def test_a_target_edited_since_is_kept_and_named(run):
    source, target = held("30000001", "Ancienne", FORWARD), held("30000002", "Nouvelle", BACK)
    run("edit_records", "--query", "zone:785", "--remove-zone", "785")
    edit(fresh(target), "300 ## $a Depuis")
    result = run("edit_records", "--undo")
    assert (result.status, "Nouvelle — Modifiée depuis" in result.messages) == (1, True)
    assert (lines(source, "785"), lines(target, "300")) == ([FORWARD], ["300 ## $a Depuis"])


@pytest.mark.django_db(transaction=True)
@pytest.mark.usefixtures("no_worker")
def test_the_quality_page_adds_every_missing_link_back(client, cataloguer):
    sources = [held("30000001", "Ancienne", FORWARD), held("30000003", "Autre", FORWARD)]
    target = held("30000002", "Nouvelle")
    client.force_login(cataloguer)
    request_survey()
    run_queued_work()
    group = "?format=intermarc&severity=warning&code=missingReciprocal"
    assert "Tout corriger" in client.get(f"/quality/records/{group}").text
    preview = client.get(f"/batches/new/{group}")
    assert ("Modifier 1 notice<" in preview.text, preview.text.count("Lien inverse</strong>")) == (True, 2)
    client.post("/batches/start/", {"found": preview.context["carried"]})
    assert lines(target, "780") == ["780 #0 $3 30000001 $t Ancienne", "780 #0 $3 30000003 $t Autre"]
    assert [fresh(each).version for each in sources] == [1, 1]
    page = client.get(Batch.objects.get().get_absolute_url()).text
    assert ("Modifiées (1)" in page, "Lien inverse</strong>" in page) == (True, True)
