"""Throwaway catalogues, reached by commands and by requests."""

import json
import shutil
import tempfile
import uuid
from functools import cache, cached_property
from itertools import count
from pathlib import Path
from urllib.parse import urlencode

import lxml.html
from django.contrib.auth.models import User
from django.db import connections
from django.test import Client

from catalog.models import Draft, Record
from editor.access import Role, give_role
from tests.benchmarks import workshop
from tests.benchmarks.library import library_file
from tests.benchmarks.processes import Cost, cost_of
from tests.benchmarks.timing import cpu_seconds


class Catalogue:
    """Starts with the shipped tables and no record, or else as a copy of `model`."""

    def __init__(self, folder, model=None):
        self._attach(Path(tempfile.mkdtemp(dir=folder)))
        connections["default"].close()  # PostgreSQL copies no database that is in use
        if model:
            model._connection.close()
        self.database.create(model.database if model else workshop.empty)

    def _attach(self, folder):
        self._folder, self.database = folder, workshop.new_database(folder)
        self.installation = workshop.installation_in(folder, self.database)
        self._connection = self.new_connection()

    def new_connection(self):
        connection = connections["default"].copy()
        connection.settings_dict["NAME"] = self.database.name
        return connection

    def __enter__(self):
        return self.use()

    def __exit__(self, *error):
        self._connection.close()
        self.database.drop()
        shutil.rmtree(self._folder)

    def use(self):
        """From now on, the models of this process are those of this catalogue."""
        connections["default"] = self._connection
        return self

    def command(self, *arguments, statuses=(0,)):
        installation = self.installation
        return cost_of(*installation.command, *arguments, environment=installation.environment, statuses=statuses)

    @cached_property
    def client(self):
        return self.client_of("cataloguer")

    def client_of(self, name, role=Role.CATALOGUER):
        self.use()
        user, _is_new = User.objects.get_or_create(username=name)
        give_role(user, role)
        client = Client(enforce_csrf_checks=True, SERVER_NAME="localhost")
        client.force_login(user)
        return client

    def get(self, address):
        response = self.use().client.get(address)
        assert response.status_code == 200, (address, response.status_code)
        return response

    def seconds_to_open(self, record_id):
        """For the first time, so the request also makes the draft."""
        self.use()
        Draft.objects.filter(record=record_id).delete()
        return cpu_seconds(lambda: self.get(f"/records/{record_id}/edit/"))


class Library(Catalogue):
    """Holds the `library_file` of this size. It is built once, so a part that alters many records takes a copy."""

    def __init__(self, folder, size):
        self._attach(folder / f"library-{size}{'-postgresql' * workshop.IS_POSTGRESQL}")
        notes = self._folder / "import.json"
        if notes.exists() and self.database.exists():
            self.command("init")
        else:
            notes.write_text(json.dumps(self._fill(folder, size)))
        cost, self.bytes = json.loads(notes.read_text())
        self.size, self.import_cost = size, Cost(*cost)

    def _fill(self, folder, size):
        for leftover in self._folder.glob("catalogue.*"):
            leftover.unlink()
        connections["default"].close()
        self.database.drop()
        self.database.create(workshop.empty)
        self.use()
        before = self.database.size()
        cost = self.command("import_records", library_file(folder, size))
        self.database.settle()
        assert Record.objects.count() == size
        return cost, self.database.size() - before


library = cache(Library)


class Tab:
    """An open worksheet. Like the page's script, it sends the signatures of the parts that it holds."""

    def __init__(self, catalogue, record_id, client=None):
        self._client, self._numbers, self.seen = client or catalogue.use().client, count(1), {}
        self._name = uuid.uuid4().hex
        self.page = self.take(self._client.get(f"/records/{record_id}/edit/"))
        self.url = f"/drafts/{self.page.get_element_by_id('worksheet').get('data-draft')}/"

    def take(self, response):
        assert response.status_code == 200
        html = lxml.html.fromstring(response.text)
        assert not html.find_class("refusal")
        self.seen |= {part.get("id"): part.get("data-signature") for part in html.xpath("//*[@data-signature]")}
        return html

    def request(self, action, **operation):
        """Ready to be sent by calling it."""
        operations = [{"number": next(self._numbers), "action": action, **operation}]
        body = urlencode({"operations": json.dumps(operations), "seen": json.dumps(self.seen), "tab": self._name})
        headers = {"X-CSRFToken": self._client.cookies["csrftoken"].value}
        return lambda: self._client.post(
            f"{self.url}apply/", body, "application/x-www-form-urlencoded", headers=headers
        )

    def text_boxes(self, tag):
        return self.page.xpath(f"//section[@data-tag='{tag}']//textarea[not(@readonly)]/@id")
