import lxml.html
import polib
import pytest
from django.urls import reverse

from editor.help import TASKS
from tests.installation import ROOT

ADDRESSES = ["/help/", *(f"/help/{task.slug}/" for task in TASKS)]
COMPOSED_LABELS = {"Reprendre de 245"}


@pytest.fixture
def articles(client, reader):
    client.force_login(reader)
    return [lxml.html.fromstring(client.get(address).text).find(".//article") for address in ADDRESSES]


def found(articles, xpath):
    return {str(each).replace("\N{NO-BREAK SPACE}", " ") for article in articles for each in article.xpath(xpath)}


def test_every_label_that_the_guide_quotes_is_in_the_interface(articles):
    labels = {
        entry.msgid.replace("\N{NO-BREAK SPACE}", " ")
        for entry in polib.pofile(ROOT / "locale/en/LC_MESSAGES/django.po")
    }
    assert {label.removeprefix("+ ") for label in found(articles, ".//b/text()")} - labels <= COMPOSED_LABELS


def test_every_picture_is_shown_described_and_small(articles):
    pictures = list((ROOT / "static" / "help").iterdir())
    assert found(articles, ".//img[string-length(@alt) > 20]/@src") == {
        f"/static/help/{each.name}" for each in pictures
    }
    assert max(each.stat().st_size for each in pictures) < 100_000


@pytest.mark.usefixtures("tables")
@pytest.mark.parametrize(
    ("address", "name"),
    [
        ("/", "help"),
        ("/records/new/", "help"),
        ("/authorities/", "help-subjects"),
        ("/bnf/", "help-isbn"),
        ("/admin/catalog/zonedefinition/", "help-local-zone"),
    ],
)
def test_a_page_leads_to_its_task(client, administrator, address, name):
    client.force_login(administrator)
    assert f'href="{reverse(name)}"' in client.get(address, follow=True).text


def test_an_english_reader_is_told_that_the_guide_is_in_french(client, reader):
    client.force_login(reader)
    assert "alert-info" not in client.get("/help/").text
    client.cookies["django_language"] = "en"
    text = client.get("/help/").text
    assert "alert-info" in text and '<div class="help" lang="fr">' in text
