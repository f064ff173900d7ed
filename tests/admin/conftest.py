import html
import json
import re

import pytest
from django.test import Client

from catalog.marc.tables.json_values import to_json
from editor.access import Role


class Administrator:
    """Posts what the script of an editing page would."""

    def __init__(self, user):
        self.user, self.client = user, Client(headers={"HX-Request": "true"})
        self.client.force_login(user)

    def post(self, step, base, value, *, model="zonedefinition", format_code="intermarc", **others):
        data = {name: json.dumps(_plain(each)) for name, each in (("base", base), ("value", value))}
        return self.client.post(f"/admin/catalog/{model}/{step}/", {"format": format_code, **data, **others})

    def review(self, base, value, **options):
        return self.post("review", base, value, **options).context["review"]

    def save(self, base, value, **options):
        review = self.review(base, value, **options)
        assert review.refusals == []
        assert "HX-Redirect" in self.post("save", base, value, version=review.version, **options).headers

    def effects(self, base, value, **options):
        """What is behind each link of the review: by effect, the details of each record by its title."""
        return {
            effect["name"]: {
                record.title: details for record, details in self.client.get(effect["url"]).context["rows"]
            }
            for effect in self.post("impact", base, value, **options).context["effects"]
        }

    def affected(self, base, value, **options):
        """The titles of the records that would be newly in error."""
        return list(self.effects(base, value, **options).get("errors", ()))

    def undo(self, rank=0):
        """Undo an entry of the log, counted from the newest."""
        log = self.client.get("/admin/catalog/tablechange/").text
        return self.client.post(html.unescape(re.findall(r'href="([^"]+)">Voir ou annuler', log)[rank]))


def _plain(value):
    return value if value is None or isinstance(value, dict | list) else to_json(value)


@pytest.fixture
def admin(tables, administrator):
    return Administrator(administrator)


@pytest.fixture
def rival(tables, make_user):
    return Administrator(make_user("rival", Role.ADMINISTRATOR))
