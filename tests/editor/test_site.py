"""What holds for every page: language, headers, limits and error pages."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError, connection
from django.test import Client

from catalog.models import ImportBatch

pytestmark = pytest.mark.usefixtures("tables")


def test_pages_are_in_french_until_another_language_is_chosen(client):
    assert '<html lang="fr">' in client.get("/accounts/login/", headers={"Accept-Language": "en-GB,en"}).text
    client.post("/accounts/language/", {"language": "en"})
    assert '<html lang="en">' in client.get("/accounts/login/").text
    client.cookies["django_language"] = "de"
    assert '<html lang="fr">' in client.get("/accounts/login/").text


def test_pages_forbid_inline_scripts_frames_and_shared_caches(client, reader):
    client.force_login(reader)
    response = client.get("/accounts/password/")
    policy = response["Content-Security-Policy"]
    assert "default-src 'self'" in policy and "frame-ancestors 'none'" in policy and "unsafe" not in policy
    assert "private" in response["Cache-Control"]


@pytest.mark.parametrize("headers", [{"HX-Request": "true"}, {"Sec-Fetch-Dest": "empty"}])
def test_a_script_whose_session_is_over_gets_a_401(headers):
    assert Client(enforce_csrf_checks=True).post("/accounts/tokens/", headers=headers).status_code == 401


def test_the_admin_site_has_no_sign_in_page_of_its_own(client):
    assert client.get("/admin/login/?next=/admin/").url == "/accounts/login/?next=/admin/"


def test_an_upload_over_the_limit_is_refused_unread(client, cataloguer, settings):
    settings.MAX_UPLOAD_SIZE = 2**20
    client.force_login(cataloguer)
    response = client.post("/imports/", {"file": SimpleUploadedFile("gros.mrc", b"0" * 2**21)})
    assert (response.status_code, "dépasser 1 Mo" in response.text) == (413, True)
    assert not ImportBatch.objects.exists()


def test_refusals_are_pages_in_french(reader):
    client = Client(enforce_csrf_checks=True)
    client.force_login(reader)
    for response, status, heading in [
        (client.get("/nulle-part/"), 404, "Page introuvable"),
        (client.get("/admin/"), 403, "Accès refusé"),
        (client.post("/accounts/tokens/"), 403, "Formulaire expiré"),
        (client.get("/", headers={"Host": "other.example.org"}), 400, "Requête refusée"),
    ]:
        assert (response.status_code, f"<h1>{heading}</h1>" in response.text) == (status, True)


def test_without_a_database_health_fails_and_pages_say_so(reader):
    def fail(*arguments):
        raise OperationalError("gone")

    client = Client(raise_request_exception=False)
    client.force_login(reader)
    assert (client.get("/healthz").status_code, client.get("/healthz").text) == (200, "ok\n")
    with connection.execute_wrapper(fail):
        assert client.get("/healthz").status_code == 503
        response = client.get("/accounts/tokens/")
    assert (response.status_code, "<h1>Erreur du serveur</h1>" in response.text) == (500, True)
