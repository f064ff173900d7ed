"""Cataloguers who reach a real server over loopback, and how long they wait by the clock."""

import time
from contextlib import contextmanager
from http.client import HTTPConnection
from itertools import count
from statistics import quantiles
from typing import NamedTuple
from urllib.parse import urlsplit

from catalog.models import Record
from editor.access import Role
from tests.benchmarks.catalogues import Tab
from tests.installation import PATIENCE_SECONDS


class Response(NamedTuple):
    status_code: int
    text: str


class Browser:
    """A signed-in user on one kept connection, with as much of Django's test client as a `Tab` needs."""

    def __init__(self, catalogue, server, name, role=Role.CATALOGUER):
        self.cookies = catalogue.client_of(name, role).cookies
        self._connection = HTTPConnection(urlsplit(server.url).netloc, timeout=PATIENCE_SECONDS)

    def get(self, address):
        return self._send("GET", address, None, {})

    def post(self, address, body="", content_type="application/x-www-form-urlencoded", headers=None):
        own = {"Content-Type": content_type, "X-CSRFToken": self.cookies["csrftoken"].value}
        return self._send("POST", address, body.encode(), own | (headers or {}))

    def _send(self, method, address, body, headers):
        cookies = "; ".join(f"{name}={cookie.value}" for name, cookie in self.cookies.items())
        self._connection.request(method, address, body, {"Cookie": cookies, **headers})
        response = self._connection.getresponse()
        for cookie in response.headers.get_all("Set-Cookie", ()):
            self.cookies.load(cookie)
        return Response(response.status, response.read().decode())


@contextmanager
def serving(catalogue):
    with catalogue.use().installation.serving() as server:
        yield server


def books(number):
    """The ids of the last books, which a batch reaches last."""
    sound = Record.objects.live().filter(is_authority=False, record_type="MON", error_count=0)
    return list(sound.order_by("-pk").values_list("pk", flat=True)[:number])


def timed(tab, action, **operation):
    send, start = tab.request(action, **operation), time.monotonic()
    response = send()
    seconds = time.monotonic() - start
    tab.take(response)
    return seconds


def edits(catalogue, record_id, browser):
    """Open the record, and return a function that types in its title and gives the seconds that this took."""
    tab, numbers = Tab(catalogue, record_id, browser), count()
    box = tab.text_boxes("245")[0]
    return lambda: timed(tab, "set", name=box, value=f"Titre {next(numbers)}")


def save(catalogue, record_id, browser):
    """Open the record, change its title and save it. Return the seconds that the save took."""
    tab, title = Tab(catalogue, record_id, browser), f"Titre {time.time_ns()}"
    timed(tab, "set", name=tab.text_boxes("245")[0], value=title)
    seconds = timed(tab, "save")
    assert title in Record.objects.get(pk=record_id).document
    return seconds


def percentile_95(seconds):
    return quantiles(seconds, n=20, method="inclusive")[-1]
