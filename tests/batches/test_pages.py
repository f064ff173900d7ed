import pytest

from catalog.batches import running
from catalog.models import Batch, FindingGroup, Record, Revision
from catalog.quality.surveys import request_survey
from catalog.records.saving import create_records
from editor.access import Role
from editor.batches import preparing
from tests.background import run_queued_work
from tests.sample_records import record as marc_of
from tests.stored import edit, fresh, serial, store, store_linked

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("no_worker")]

NEW = "/batches/new/"
FORM = {"kind-0": "replace", "tag-0": "245", "code-0": "$a", "old-0": "Revue ", "new-0": "Cahier ", "preview": ""}


@pytest.fixture(autouse=True)
def _signed_in(client, cataloguer):
    client.force_login(cataloguer)


def confirm(client, preview):
    client.post("/batches/start/", {"found": preview.context["carried"]})
    return Batch.objects.latest("pk")


def act(client, batch, action):
    return client.post(f"/batches/{batch.pk}/act/", {"action": action})


def titles():
    return list(Record.objects.order_by("pk").values_list("title", flat=True))


def test_a_batch_takes_the_records_as_they_were_previewed(client, cataloguer):
    first, second = store(serial(title="Revue 1")), store(serial(title="Revue 2"))
    preview = client.post(f"{NEW}?q=revue", FORM)
    assert "Modifier 2 notices" in preview.text
    assert (Revision.objects.count(), Batch.objects.count()) == (2, 0)
    edit(second, "300 ## $a Entre-temps")
    store(serial(title="Revue 3"))
    batch = confirm(client, preview)
    assert confirm(client, preview) == batch
    assert titles() == ["Cahier 1", "Revue 2", "Revue 3"]
    assert first.revisions.get(version=2).author == cataloguer
    page = client.get(batch.get_absolute_url()).text
    assert ("Revue 2" in page, "modifiée depuis l’aperçu" in page) == (True, True)
    assert "<ins" in client.get(batch.get_absolute_url(), {"state": "changed"}).text


def test_a_wrong_field_is_named_and_nothing_typed_is_lost(client):
    response = client.post(NEW, FORM | {"kind-1": "set-indicator", "tag-1": "753", "indicator-1": "3", "value-1": "#"})
    assert [row.error and row.error.field for row in response.context["rows"]] == [None, "indicator"]
    assert 'value="Cahier "' in response.text


def test_records_of_two_formats_need_a_choice(client):
    store(serial(title="Revue 1"))
    create_records([marc_of("245 00 $a Revue 2")._replace(family="marc21")], author=None)
    assert "deux formats" in client.post(NEW, FORM).text
    assert "Modifier 1 notice<" in client.post(NEW, FORM | {"family": "intermarc"}).text


def test_a_large_batch_is_previewed_in_steps_queued_stopped_resumed_and_undone(client, monkeypatch, make_user):
    monkeypatch.setattr(running.Pace, "is_alone", False)
    store_linked(450, "300 ## $a Note")
    before = titles()
    monkeypatch.setattr(preparing, "SECONDS_PER_REQUEST", 0)
    preview = client.post(NEW, FORM)
    assert client.post("/batches/start/", {"found": preview.context["carried"]}).status_code == 400
    for _step in range(2):
        preview = client.post(NEW, {"found": preview.context["carried"]})
    assert "Modifier 450 notices" in preview.text
    batch = confirm(client, preview)
    assert (titles(), "<progress" in client.get(batch.get_absolute_url()).text) == (before, True)
    running.work_on(batch.pk, lambda _batch: act(client, batch, "stop"))
    changed = batch.counts()["changed"]
    assert 0 < changed <= 200
    assert batch.counts()["waiting"] == 450 - changed
    act(client, batch, "resume")
    run_queued_work()
    assert titles() == [title.replace("Revue", "Cahier") for title in before]
    client.force_login(make_user("colleague", Role.CATALOGUER))
    assert act(client, batch, "undo").status_code == 403
    client.force_login(batch.author)
    act(client, batch, "undo")
    run_queued_work()
    assert titles() == before
    assert "Annulé" in client.get("/batches/").text


def test_the_quality_page_corrects_every_record_that_has_a_finding(client):
    surveyed, other_zone = store(serial("300 ## $a U\x07n")), store(serial(title="Re\x07vue"))
    request_survey()
    run_queued_work()
    later = store(serial("300 ## $a De\x07ux"))
    severity = next(each.severity for each in FindingGroup.objects.all() if each.code == "controlCharacter")
    query = f"?format=intermarc&severity={severity}&code=controlCharacter&tag=300"
    assert NEW + query.replace("&", "&amp;") in client.get(f"/quality/records/{query}").text
    confirm(client, client.get(NEW + query))
    assert [fresh(each).marc.first("300").first("a") for each in (surveyed, later)] == ["Un", "Deux"]
    assert fresh(other_zone).version == 1


def test_a_search_that_is_not_understood_gets_no_preview(client):
    store(serial(title="Revue 1"))
    response = client.post(f"{NEW}?q=-zone:22", FORM)
    assert ("n’est pas compris" in response.text, "carried" in response.context) == (True, False)
