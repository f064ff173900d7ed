"""Keeping a copy in step through the API. Every answer is also checked against static/openapi.yaml."""

import json
from datetime import UTC, datetime

import pytest
from django.core.management import call_command

from catalog import exchange
from catalog.conversion import TARGETS
from catalog.models import Record, RecordChange
from catalog.records.bin import unbin_record
from catalog.records.examples import add_examples, remove_examples
from editor.api import views
from tests.editor.api.test_api import Script, body_of, refusal
from tests.stored import edit, fresh, serial, store, store_authority, store_linked

pytestmark = pytest.mark.usefixtures("tables")

TITLE_TAGS = {"": "245", "marc21": "245", "unimarc": "200"}


@pytest.fixture
def api(cataloguer):
    return Script(cataloguer)


def delete(api, stored):
    return api("DELETE", f"/api/records/{stored.pk}/", if_match=f'"{stored.version}"')


def follow(api, address):
    """Return every change from this address on, and the address of the next visit."""
    results = []
    while True:
        page = api("GET", address).json()
        results, address = results + page["results"], page["next"]
        if not page["has_next"]:
            return results, address


def kinds(results):
    return [(each["change"], each["id"]) for each in results]


def test_a_copy_gets_everything_then_only_what_has_happened_since(api, reader):
    publisher, (kept, edited, deleted) = store_authority(), store_linked(3)
    results, address = follow(copier := Script(reader), "/api/changes/?page_size=3")
    assert kinds(results) == [("created", each.pk) for each in (publisher, kept, edited, deleted)]
    assert results[1]["record"] == body_of(kept.marc)["record"] and results[0]["authority"]
    assert follow(copier, address) == ([], address)

    edit(edited, "245 1# $a Corrigée")
    assert delete(api, deleted).status_code == 204
    results, address = follow(copier, address)
    assert kinds(results) == [("changed", edited.pk), ("deleted", deleted.pk)]
    assert "Corrigée" in json.dumps(results[0]["record"], ensure_ascii=False) and "record" not in results[1]
    assert api("PUT", results[0]["url"], results[0], if_match='"2"').status_code == 200
    unbin_record(deleted, author=None)
    assert kinds(follow(copier, address)[0]) == [("changed", deleted.pk)]


def test_examples_that_leave_no_trace_are_still_reported_as_deleted(api):
    examples = {each.pk: each.marc.identifier for each in add_examples(None)}
    _results, address = follow(api, "/api/changes/")
    remove_examples(None)
    assert not Record.objects.exists()
    results, _address = follow(api, address)
    assert {each["id"]: each["identifier"] for each in results if each["change"] == "deleted"} == examples


@pytest.mark.parametrize(
    ("since", "count"),
    [
        ("", 1),
        ("2026-03-01", 1),  # midnight in Paris
        ("2026-03-01T00:00:00Z", 0),
        ("2026-02-28T23:30:00Z", 1),
        ("2026-03-01T01:30:00%2B02:00", 1),
        ("2026-03-01T01:30:01+02:00", 0),
        ("2026-03-01 00:30", 1),
        ("2026-03-01 00:31", 0),
    ],
)
def test_since_takes_a_date_or_a_time(api, since, count):
    store(serial())
    RecordChange.objects.update(changed_at=datetime(2026, 2, 28, 23, 30, tzinfo=UTC))
    assert len(follow(api, f"/api/changes/?since={since}")[0]) == count


def test_a_copy_may_take_one_kind_of_record(api):
    publisher, linked = store_authority(), store_linked(2)
    assert kinds(follow(api, "/api/changes/?authorities=true")[0]) == [("created", publisher.pk)]
    results, _address = follow(api, "/api/changes/?authorities=false&page_size=1")
    assert kinds(results) == [("created", each.pk) for each in linked]


@pytest.mark.parametrize(
    "query",
    ["since=hier", "since=01/03/2026", "since=0001-01-01", "cursor=", "cursor=12", "as=pdf", "convert=dc", "page=2"],
)
def test_a_bad_parameter_is_named(api, query):
    response = api("GET", f"/api/changes/?{query}")
    assert refusal(response) == (400, "badParameter") and query.partition("=")[0] in response.json()["message"]


@pytest.mark.django_db(transaction=True)
def test_a_cursor_from_before_a_restore_is_refused_and_a_new_copy_is_whole(api, tmp_path):
    stored = store(serial())
    _results, address = follow(api, "/api/changes/")
    assert refusal(api("GET", address + "0")) == (410, "staleCursor")
    call_command("backup", tmp_path / "backup.zip")
    call_command("restore", tmp_path / "backup.zip", "--overwrite")
    assert refusal(api("GET", address)) == (410, "staleCursor")
    assert kinds(follow(api, "/api/changes/")[0]) == [("created", stored.pk)]


def test_a_search_gives_whole_records_when_asked(api):
    stored = store(serial())
    assert "record" not in api("GET", "/api/records/?full=false").json()["results"][0]
    assert api("GET", "/api/records/?full=true").json()["results"][0]["record"] == body_of(stored.marc)["record"]


@pytest.mark.parametrize("target", ["", *TARGETS])
def test_every_address_gives_every_syntax_as_the_export_does(api, tmp_path, target):
    stored = store(serial(title="Été <&> Вестник"))
    for syntax in exchange.SYNTAXES:
        call_command("export_records", "--as", syntax, "--output", tmp_path / syntax, convert=target or None)
        exported, query = (tmp_path / syntax).read_bytes(), f"?as={syntax}&convert={target}"
        assert api("GET", f"/api/records/{stored.pk}/{query}").content == exported
        for address in ("/api/records/", "/api/changes/"):
            (shown,) = api("GET", address + query).json()["results"]
            assert shown["record"] == (json.loads(exported)[0] if syntax == "json" else exported.decode())
            assert shown.get("converted_to", "") == target
            assert ("warnings" in shown) == (syntax == "marcxml" and target != "marc21")


@pytest.mark.parametrize("target", TARGETS)
def test_a_converted_record_says_what_it_lacks_and_cannot_be_sent_back(api, target):
    stored = store(serial("999 ## $a Local"))
    read = api("GET", f"/api/records/{stored.pk}/?convert={target}")
    assert any(TITLE_TAGS[target] in field for field in read.json()["record"]["fields"])
    assert "999" in [each["tag"] for each in read.json()["omissions"]]
    assert refusal(api("PUT", read.json()["url"], read.json(), if_match=read["ETag"])) == (400, "badBody")


def test_a_record_that_cannot_be_written_says_why_and_holds_up_no_other(api):
    long, broken, sound = (store(serial(title=title)) for title in ("é" * 6000, "\ud800", "Revue"))
    for query, missing in [("", [broken]), ("as=iso2709", [long, broken])]:
        results, _address = follow(api, f"/api/changes/?{query}")
        assert [each["id"] for each in results if each["record"] is None] == [each.pk for each in missing]
        assert all("245" in each["problem"] for each in results if each["record"] is None)
        assert results[-1]["id"] == sound.pk
    assert refusal(api("GET", f"/api/records/{long.pk}/?as=iso2709")) == (406, "notExportable")


def test_delete_needs_the_current_version_and_the_role(api, reader, cataloguer):
    outdated = store(serial())
    stored = edit(outdated, "245 1# $a Corrigée")
    assert refusal(api("DELETE", f"/api/records/{stored.pk}/")) == (428, "versionRequired")
    assert refusal(delete(api, outdated)) == (412, "staleVersion")
    assert refusal(delete(Script(reader), stored)) == (403, "forbidden")
    assert fresh(stored).deleted_at is None
    assert delete(api, stored).status_code == 204
    assert fresh(stored).deleted_at and stored.revisions.get(version=3).author == cataloguer
    assert refusal(delete(api, fresh(stored))) == (404, "notFound")


def test_delete_spares_a_linked_authority_and_a_record_saved_in_between(api, monkeypatch):
    publisher, (linked,), bin_record = store_authority(), store_linked(1), views.bin_record
    assert refusal(delete(api, publisher)) == (409, "conflict")

    def overtaken(record, **options):
        edit(record, "245 1# $a Corrigée")
        return bin_record(record, **options)

    monkeypatch.setattr(views, "bin_record", overtaken)
    assert refusal(delete(api, linked)) == (412, "staleVersion")
    assert not Record.objects.binned().exists()
