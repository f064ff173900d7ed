"""Throwaway SQLite catalogues, reached by commands and by requests."""

import json
import shutil
import sqlite3
import tempfile
import uuid
from contextlib import closing
from functools import cached_property
from itertools import count
from pathlib import Path
from urllib.parse import urlencode

import lxml.html
from django.conf import settings
from django.contrib.auth.models import User
from django.db import connections
from django.test import Client

from catalog.models import Draft
from editor.access import Role, give_role
from tests.benchmarks.processes import cost_of
from tests.benchmarks.timing import cpu_seconds
from tests.installation import Installation


class Catalogue:
    """Starts with the shipped tables and no record."""

    def __init__(self, folder):
        self._folder = Path(tempfile.mkdtemp(dir=folder))
        path, self._connection = self._folder / "catalogue.sqlite3", connections["default"].copy()
        with closing(sqlite3.connect(settings.DATABASES["default"]["NAME"])) as empty:
            empty.execute("VACUUM INTO ?", [str(path)])
        self._connection.settings_dict["NAME"] = str(path)
        self.installation = Installation(self._folder, DATABASE_URL=f"sqlite:///{path}")

    def __enter__(self):
        return self.use()

    def __exit__(self, *error):
        self._connection.close()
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
        user = User.objects.create(username="cataloguer")
        give_role(user, Role.CATALOGUER)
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


class Tab:
    """An open worksheet. Like the page's script, it sends the signatures of the parts that it holds."""

    def __init__(self, catalogue, record_id):
        self._client, self._numbers, self.seen = catalogue.use().client, count(1), {}
        self._name = uuid.uuid4().hex
        self.page = self.take(catalogue.get(f"/records/{record_id}/edit/"))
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
