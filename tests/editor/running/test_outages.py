"""What visitors, scripts and the log are told when the machine or the proxy is at fault."""

import errno
import os
import shutil
import tracemalloc

import pytest
from django.db import OperationalError, connection
from django.test import Client

from editor.accounts.models import ApiToken
from editor.running import outages, proxy

pytestmark = pytest.mark.usefixtures("tables")

FULL_DISKS = [
    OperationalError("database or disk is full"),
    OperationalError('could not extend file "base/5/16384": No space left on device'),
    OSError(errno.ENOSPC, os.strerror(errno.ENOSPC)),
]


@pytest.fixture(autouse=True)
def _fresh_process(monkeypatch):
    monkeypatch.setattr(outages, "_last_refused_write", None)
    proxy._log_once.cache_clear()


@pytest.fixture
def client(cataloguer):
    headers = {"Authorization": f"Bearer {ApiToken.issue(cataloguer, 'script')}"}
    client = Client(raise_request_exception=False, headers=headers)
    client.force_login(cataloguer)
    return client


def failing(error):
    def fail(*arguments):
        raise error

    return connection.execute_wrapper(fail)


def error_of(response):
    assert response.json()["message"]
    return response.status_code, response.json()["error"]


def test_every_refusal_and_failure_under_api_is_json(client, settings):
    for path in ("/api/", "/api/nulle-part/", "/api/records/x/"):
        assert error_of(client.get(path)) == (404, "notFound")
    assert error_of(client.get("/api/records/", headers={"Host": "other.example.org"})) == (400, "badRequest")
    with failing(OperationalError("gone")):
        assert error_of(client.get("/api/records/")) == (503, "databaseUnavailable")
    with failing(ValueError("a bug")):
        assert error_of(client.get("/api/records/")) == (500, "serverError")
    settings.MAX_UPLOAD_SIZE = 1
    assert error_of(client.post("/api/validate/", b"0" * 2**21, "application/json")) == (413, "tooLarge")


@pytest.mark.parametrize("value", [b"{}", b"[]", b"0", b'""'])
def test_a_body_of_countless_values_is_refused_before_it_is_parsed(client, value):
    body = b'{"record": {"fields": [%s]}}' % b",".join([value] * 1_500_000)
    client.get("/api/records/")
    tracemalloc.start()
    try:
        assert error_of(client.post("/api/validate/", body, "application/json")) == (413, "tooLarge")
        assert tracemalloc.get_traced_memory()[1] < 6 * len(body)
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("error", FULL_DISKS)
def test_a_write_refused_for_lack_of_room_is_named_by_pages_the_api_and_health(client, error):
    assert client.get("/healthz").status_code == 200
    with failing(error):
        page = client.post("/accounts/tokens/", {"name": "autre"})
        assert error_of(client.get("/api/records/")) == (507, "diskFull")
    assert (page.status_code, "Le disque du serveur est plein" in page.text) == (507, True)
    assert (client.get("/healthz").status_code, client.get("/healthz").text) == (503, "disk full\n")


def test_health_sees_a_full_disk_before_anyone_writes(client, monkeypatch):
    usage = shutil.disk_usage(".")
    monkeypatch.setattr(shutil, "disk_usage", lambda folder: usage._replace(free=4096))
    assert (client.get("/healthz").status_code, client.get("/healthz").text) == (503, "disk full\n")


@pytest.mark.parametrize(
    ("address", "advice"), [("127.0.0.7", "set BORDEREAU_PROXY=127.0.0.7"), ("127.0.0.1", "no X-Forwarded-Proto")]
)
def test_an_endless_redirect_is_explained_once_in_the_log(settings, caplog, address, advice):
    settings.SECURE_SSL_REDIRECT = True
    assert Client().get("/", headers={"X-Forwarded-Proto": "http"}).status_code == 301
    assert caplog.messages == []
    for _visit in range(2):
        assert Client().get("/", REMOTE_ADDR=address).status_code == 301
    assert [advice in message for message in caplog.messages] == [True]
