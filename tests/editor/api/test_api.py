"""Every answer here is also checked against static/openapi.yaml."""

import json

import pytest
from django.test import Client
from django.urls import resolve
from jsonschema import Draft202012Validator
from openapi_spec_validator import validate
from openapi_spec_validator.readers import read_from_filename

from catalog.conversion import TARGETS
from catalog.definitions.registry import current_formats
from catalog.exchange import SYNTAXES, marcjson
from catalog.marc.findings import Mode
from catalog.models import Record
from catalog.records import saving
from catalog.records.checking import check
from catalog.support.resources import RESOURCES
from editor.accounts.models import ApiToken
from editor.api import urls
from editor.api.requests import ChangesParameters, RecordParameters, SearchParameters
from tests.links.catalogue import held, lines
from tests.sample_records import authority, zone
from tests.stored import (
    HEADING,
    NEW_HEADING,
    NEW_LINK,
    edit,
    fresh,
    serial,
    store,
    store_authority,
    store_linked,
    with_zone,
)

pytestmark = pytest.mark.usefixtures("tables")

SPECIFICATION = read_from_filename(str(RESOURCES / "static" / "openapi.yaml"))[0]
FAULTY = "753 15 $d 1925"


def described_path(route):
    return "/" + route.removeprefix("api/").replace("<int:pk>", "{id}")


class Script:
    def __init__(self, user):
        self.secret = ApiToken.issue(user, "script")

    def __call__(self, method, path, body=None, **headers):
        content = body if isinstance(body, bytes) else json.dumps(body) if body else ""
        headers = {"Authorization": f"Bearer {self.secret}"} | headers
        response = Client(enforce_csrf_checks=True).generic(method, path, content, "application/json", headers=headers)
        operation = SPECIFICATION["paths"][described_path(resolve(path.partition("?")[0]).route)][method.lower()]
        described = operation["responses"][str(response.status_code)]
        if "$ref" in described:
            described = SPECIFICATION["components"]["responses"][described["$ref"].rpartition("/")[2]]
        if response.status_code != 204:
            content_type = response["Content-Type"].partition(";")[0]
            if schema := described["content"][content_type].get("schema"):
                Draft202012Validator(schema | {"components": SPECIFICATION["components"]}).validate(response.json())
        assert all(name in response for name in described.get("headers", ()))
        return response


@pytest.fixture
def api(cataloguer):
    return Script(cataloguer)


def body_of(marc, /, **more):
    return {"record": json.loads(marcjson.encode(marc)), **more}


def put(api, stored, marc, **more):
    return api("PUT", f"/api/records/{stored.pk}/", body_of(marc, **more), if_match=f'"{stored.version}"')


def refusal(response):
    return response.status_code, response.json()["error"]


def test_the_description_is_valid_and_names_every_method_and_parameter():
    validate(SPECIFICATION)
    served = {described_path(str(each.pattern)): set(each.callback.roles_by_method) for each in urls.urlpatterns}
    paths = SPECIFICATION["paths"]
    assert served == {path: {key.upper() for key in item if key != "parameters"} for path, item in paths.items()}
    shared = SPECIFICATION["components"]["parameters"]
    forms = {"/records/": SearchParameters, "/records/{id}/": RecordParameters, "/changes/": ChangesParameters}
    for path, form in forms.items():
        described = [
            shared.get(each.get("$ref", "").rpartition("/")[2], each) for each in paths[path]["get"]["parameters"]
        ]
        assert {each["name"] for each in described} == set(form().fields)
    assert set(shared["As"]["schema"]["enum"]) == set(SYNTAXES)
    assert set(SPECIFICATION["components"]["schemas"]["Target"]["enum"]) == set(TARGETS)


def test_a_created_record_comes_back_as_sent_with_a_local_001(api, cataloguer):
    marc = serial("999 #1 $z  deux  blancs  $a US$25 <b> $z é́", title="Вестник")
    created = api("POST", "/api/records/", body_of(marc))
    assert created.status_code == 201
    stored = Record.objects.get()
    assert stored.marc.zones == (zone("001 LOCAL80000001"), *marc.zones)
    assert stored.revisions.get().author == cataloguer
    read = api("GET", created["Location"])
    assert (read["ETag"], read.json()["record"]) == ('"1"', body_of(stored.marc)["record"])
    assert read.json()["record"]["leader"][5:12] == marc.guide[5:12]


def test_what_was_read_can_be_sent_back(api):
    path = f"/api/records/{store(serial()).pk}/"
    read = api("GET", path)
    assert api("PUT", path, read.json(), if_match=read["ETag"])["ETag"] == '"1"'
    changed = json.loads(json.dumps(read.json()).replace("Revue", "Gazette"))
    assert api("PUT", path, changed, if_match="W/" + read["ETag"])["ETag"] == '"2"'
    assert Record.objects.get().title == "Gazette"


@pytest.mark.parametrize(("tag", "status"), [("", 428), ("*", 428), ("2", 428), ('"1"', 412)])
def test_an_update_must_name_the_current_version(api, tag, status):
    stored = edit(store(serial()), "245 1# $a Corrigée")
    assert api("PUT", f"/api/records/{stored.pk}/", body_of(serial()), if_match=tag).status_code == status
    assert fresh(stored).title == "Corrigée"


def test_a_save_that_comes_in_between_is_not_overwritten(api, monkeypatch):
    stored, update = store(serial()), saving.save_record

    def overtaken(*arguments, **options):
        edit(stored, "245 1# $a Corrigée")
        return update(*arguments, **options)

    monkeypatch.setattr(saving, "save_record", overtaken)
    assert refusal(put(api, stored, serial(title="Autre"))) == (412, "staleVersion")
    assert fresh(stored).title == "Corrigée"


def test_only_errors_brought_in_block_a_save(api):
    response = api("POST", "/api/records/", body_of(serial(FAULTY)))
    assert refusal(response) == (422, "invalidRecord")
    assert [(each["code"], each["tag"], each["subfield"]) for each in response.json()["findings"]] == [
        ("missingSubfield", "753", "a")
    ]
    assert not Record.objects.exists()
    stored = store(serial(FAULTY), imported=True)
    assert put(api, stored, with_zone(stored.marc, "245 1# $a Autre")).json()["error_count"] == 1


def test_validation_is_the_editors_and_stores_nothing(reader):
    marc = serial(FAULTY, "550 1# $a Société")
    for query, more, mode in [
        ("", {}, Mode.CURRENT),
        ("?mode=loaded", {}, Mode.LOADED),
        ("", {"retrospective": True}, Mode.RETROSPECTIVE),
    ]:
        answer = Script(reader)("POST", "/api/validate/" + query, body_of(marc, **more)).json()
        assert [each["code"] for each in answer["findings"]] == [f.code for f in check(marc, mode, current_formats())]
        assert any(each["code"] == "loadedOnlyField" for each in answer["findings"]) == (mode == Mode.CURRENT)
        assert answer["valid"] is False
    assert not Record.objects.exists()


def test_a_changed_heading_reaches_linked_records(api):
    publisher, [linked] = store_authority(), store_linked(1)
    assert put(api, publisher, with_zone(publisher.marc, NEW_HEADING)).status_code == 200
    assert fresh(linked).marc.first("730") == zone(NEW_LINK)


def test_conflicts(api):
    stored = store(serial())
    assert refusal(api("POST", "/api/records/", body_of(stored.marc))) == (409, "conflict")
    assert refusal(put(api, stored, authority("12345678", HEADING))) == (409, "conflict")
    assert refusal(api("GET", f"/api/records/{10**30}/")) == (404, "notFound")


def test_search(api):
    store_authority()
    store_linked(3)
    page = api("GET", "/api/records/?q=REVUE&sort=title&page_size=2&page=2").json()
    assert ([each["title"] for each in page["results"]], page["count"], page["has_next"]) == (["Revue 3"], 3, False)
    assert [each["title"] for each in api("GET", "/api/records/?authorities=true").json()["results"]] == [
        "Buda musique"
    ]
    assert api("GET", "/api/records/?document_type=SON").json()["count"] == 0


@pytest.mark.parametrize("query", ["page=0", "page_size=201", "sort=random", "query=x", "q=%00", "authorities=oui"])
def test_a_bad_parameter_is_named(api, query):
    response = api("GET", "/api/records/?" + query)
    assert refusal(response) == (400, "badParameter")
    assert query.partition("=")[0] in response.json()["message"]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (b"", "pas du JSON"),
        (b'{"record": "\xe9"}', "pas du JSON"),
        (b"[]", "« record »"),
        (b"[" * 100_000, "imbriqué"),
        (b'{"record": {"fields": [{"245": "a", "245": "b"}]}}', "« 245 » est répétée"),
        ({"record": {"titre": "Revue"}}, "leader"),
        (body_of(serial(), retrospectve=True), "retrospectve"),
        (body_of(serial(), marc="unimarc"), "« marc »"),
        (body_of(serial(), retrospective="oui"), "« retrospective »"),
        ({"record": {"a": body_of(serial()), "b": body_of(serial())}}, "une seule"),
        (body_of(serial()._replace(guide="court")), "Guide"),
        (json.dumps(body_of(serial())).replace("Revue", "\\ud800").encode(), "245"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_body_is_refused_with_its_cause(api, body, cause):
    response = api("POST", "/api/records/", body)
    assert refusal(response) == (400, "badBody")
    assert cause in response.json()["message"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_body_may_be_saved_as_windows_saves_it(api, encoding):
    content = json.dumps(body_of(serial(title="Été")), ensure_ascii=False).encode(encoding)
    assert api("POST", "/api/records/", content).json()["title"] == "Été"


def test_a_body_that_is_too_large_is_refused(api, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 100
    assert refusal(api("POST", "/api/records/", body_of(serial()))) == (413, "tooLarge")


def test_a_reader_cannot_write(reader):
    api, stored = Script(reader), store(serial())
    assert refusal(api("POST", "/api/records/", body_of(serial()))) == (403, "forbidden")
    assert refusal(put(api, stored, serial(title="Autre"))) == (403, "forbidden")


def test_a_token_ends_with_its_account(api, cataloguer):
    assert api("GET", "/api/records/").status_code == 200
    assert ApiToken.objects.get().used_at
    assert refusal(api("GET", "/api/records/", Authorization="Bearer other")) == (401, "unauthorized")
    cataloguer.is_active = False
    cataloguer.save()
    assert api("GET", "/api/records/").status_code == 401


def test_another_method_is_refused(api, client):
    response = client.patch("/api/records/1/", headers={"Authorization": f"Bearer {api.secret}"})
    assert (response.status_code, response["Allow"]) == (405, "GET, PUT, DELETE")


@pytest.mark.parametrize(("asked", "version"), [({}, 1), ({"follow_links": True}, 2)])
def test_other_records_follow_a_link_only_on_request(api, asked, version):
    former, later = held("30000001", "Le Phare"), held("30000002", "La Vigie")
    assert put(api, later, with_zone(later.marc, "780 #0 $3 30000001"), **asked).status_code == 200
    assert (fresh(former).version, "$t Le Phare" in lines(later, "780")[0]) == (version, bool(asked))
