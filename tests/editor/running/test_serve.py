"""`serve` and `worker` as real processes, on loopback."""

import json
import os
import signal
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlencode

import pytest
from axes.models import AccessAttempt
from django.core.files.base import ContentFile
from django_tasks_db.models import DBTaskResult

from catalog import exchange
from catalog.imports import staging
from catalog.imports.files import CHUNK_RECORDS
from catalog.imports.uploads import keep_upload
from catalog.models import ImportBatch, ImportStatus, OnMatch, Record
from catalog.tasks.imports import work_on_import
from editor.accounts.models import ApiToken
from editor.running import locks, worker
from tests.conftest import PASSWORD
from tests.editor.running.tasks import hang_the_first_time
from tests.installation import Installation, Visitor, wait_until
from tests.stored import serial, store

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("tables", "no_worker")]

FILE_RECORDS = 12 * CHUNK_RECORDS


@pytest.fixture
def installation(tmp_path):
    return Installation.on_test_database(tmp_path)


def start_long_import():
    content = b"".join(exchange.write((serial(title=f"Lot {n}") for n in range(FILE_RECORDS)), "iso2709", print))
    batch = ImportBatch.objects.create(file_name="lot.mrc", size=len(content), status=ImportStatus.READY)
    keep_upload(batch, ContentFile(content))
    staging.start(batch, OnMatch.ADD)


def import_is_done():
    return ImportBatch.objects.get().status == ImportStatus.DONE


def worker_lives():
    with locks.held("worker-1", wait=False) as had:
        return not had


@pytest.mark.parametrize(
    ("send", "number", "status"),
    [(os.kill, signal.SIGKILL, -signal.SIGKILL), (os.kill, signal.SIGTERM, 0), (os.killpg, signal.SIGINT, 0)],
    ids=["kill -9", "kill", "Ctrl+C"],
)
def test_the_worker_ends_with_the_server_and_leaves_its_task_to_the_next(installation, tmp_path, send, number, status):
    hang_the_first_time.enqueue(str(tmp_path / "started"))
    with installation.serving() as server:
        wait_until((tmp_path / "started").exists)
        send(server.process.pid, number)
        server.process.stdout.read()  # returns when both have ended: the worker holds this pipe too
        assert server.process.wait() == status
    wait_until(lambda: not worker_lives())
    worker.work(until_idle=True)
    assert DBTaskResult.objects.successful().count() == 1


def test_a_worker_that_dies_is_replaced(installation, tmp_path):
    hang_the_first_time.enqueue(str(tmp_path / "started"))
    with installation.serving():
        wait_until((tmp_path / "started").exists)
        os.kill(int(wait_until((tmp_path / "started").read_text)), signal.SIGKILL)
        wait_until(DBTaskResult.objects.successful().exists)


def test_the_task_of_a_living_worker_is_left_to_it():
    work_on_import.enqueue(0)
    DBTaskResult.objects.get().claim("worker-7")
    with locks.held("worker-7", wait=True):
        worker.work(until_idle=True)
    assert DBTaskResult.objects.running().exists()
    worker.work(until_idle=True)
    assert DBTaskResult.objects.successful().exists()


def test_two_servers_share_sessions_and_lose_no_update_during_an_import(tmp_path):
    shared = {"BORDEREAU_SECRET_KEY": "the same on every machine"}
    one, other = (Installation.on_test_database(tmp_path / name, **shared) for name in ("one", "other"))
    with one.serving() as first, other.serving("--no-worker") as second:
        visitor = Visitor()
        visitor.submit(first.link, username="première", password1=PASSWORD, password2=PASSWORD)
        assert "Créer un jeton" in visitor.submit(second.url + "/accounts/tokens/", name="script")[1]
        headers = {"Authorization": f"Bearer {ApiToken.issue(ApiToken.objects.get().user, 'vingt')}"}
        stored = store(serial())
        start_long_import()
        wait_until(Record.objects.exclude(pk=stored.pk).exists)

        def add_note(number):
            url, status = f"{(first, second)[number % 2].url}/api/records/{stored.pk}/", 412
            while status == 412:
                body = json.loads(Visitor().get(url, headers=headers)[1])
                body["record"]["fields"].append({"300": {"ind1": " ", "ind2": " ", "subfields": [{"a": f"{number}"}]}})
                precondition = {"If-Match": f'"{body["version"]}"'}
                status, _ = Visitor().get(
                    url, method="PUT", data=json.dumps(body).encode(), headers=headers | precondition
                )
            return status

        with ThreadPoolExecutor(20) as cataloguers:
            assert list(cataloguers.map(add_note, range(20))) == [200] * 20
        wait_until(import_is_done)
    stored.refresh_from_db()
    assert sorted(int(zone.first("a")) for zone in stored.marc.tagged("300")) == list(range(20))
    assert Record.objects.count() == FILE_RECORDS + 1


def test_behind_a_proxy_the_scheme_and_the_visitor_are_those_it_forwards(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    site = "https://catalogue.example.org"

    def ask(method, path, body=None, **headers):
        with closing(HTTPConnection("127.0.0.1", port)) as proxy:
            proxy.request(method, path, body, {"Host": "catalogue.example.org"} | headers)
            return proxy.getresponse()

    with Installation.on_test_database(tmp_path, BORDEREAU_URL=site).serving(
        "--port", str(port), "--no-worker"
    ) as server:
        assert server.link.startswith(f"{site}/accounts/first/")
        assert ask("GET", "/healthz").status == 200
        assert ask("GET", "/records/").headers["Location"] == f"{site}/records/"
        forwarded = {"X-Forwarded-Proto": "https", "X-Forwarded-For": "127.0.0.9"}
        page = ask("GET", "/accounts/login/", **forwarded)
        assert "Secure" in page.headers["Set-Cookie"] and page.headers["Strict-Transport-Security"]
        cookie = page.headers["Set-Cookie"].partition(";")[0]
        form = urlencode({"username": "a", "password": "b", "csrfmiddlewaretoken": cookie.partition("=")[2]})
        posted = {"Cookie": cookie, "Origin": site, "Content-Type": "application/x-www-form-urlencoded"}
        assert ask("POST", "/accounts/login/", form, **forwarded, **posted).status == 200
    assert AccessAttempt.objects.get().ip_address == "127.0.0.9"
