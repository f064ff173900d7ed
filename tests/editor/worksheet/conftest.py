import pytest
from django.test import Client

from tests.editor.worksheet.desk import Desk


@pytest.fixture
def desk_of(tables):
    def open_desk(user, address):
        client = Client()
        client.force_login(user)
        return Desk(client, address)

    return open_desk


@pytest.fixture
def new(desk_of, cataloguer):
    """A new record with a title. Keywords choose its format and types."""

    def start(title="Revue", **kind):
        desk = desk_of(cataloguer, "/records/new/?" + "&".join(f"{name}={value}" for name, value in kind.items()))
        if title:
            desk.type("245", "a", title)
        return desk

    return start


@pytest.fixture
def edit(desk_of, cataloguer):
    return lambda stored, user=cataloguer: desk_of(user, f"/records/{stored.pk}/edit/")
