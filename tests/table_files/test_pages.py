import lxml.html
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from catalog.definitions.registry import current_formats
from catalog.models import TableChange
from catalog.table_edits.editing import apply_tables
from tests.stored import serial, store
from tests.zone_tables import HEADER, LOCAL_ZONE, plan, row, text, without_subfield

NAMES = ["import-zones", "import-zones-impact", "import-zones-confirm", "import-zones-example", "export-zones"]


@pytest.fixture
def client(client, administrator, tables):
    client.force_login(administrator)
    return client


def preview(client, **data):
    return client.post(reverse("admin:import-zones"), {"format": "intermarc", **data})


def carry_on(client, name, response):
    data = {"format": "intermarc", "carried": response.context["carried"], "version": response.context["version"]}
    return client.post(reverse(f"admin:import-zones-{name}"), data)


def zones():
    return current_formats()["intermarc"].zones


def test_an_upload_is_shown_first_then_saved_under_its_author(client, administrator):
    response = preview(client, files=SimpleUploadedFile("zone.csv", text(LOCAL_ZONE).encode("utf-16")))
    assert "Grenier" in response.text
    assert "989" not in zones()
    assert carry_on(client, "confirm", response).status_code == 302
    assert zones()["989"] == plan(LOCAL_ZONE).tables[0]
    assert TableChange.objects.get().author == administrator


def test_the_preview_links_to_the_records_newly_in_error(client):
    store(serial("989 ## $z Sans titre", title="Fautive"), imported=True)
    store(serial(title="Saine"))
    answer = carry_on(client, "impact", preview(client, text=text(LOCAL_ZONE)))
    listed = client.get(answer.context["effects"][0]["url"]).text
    assert ("Fautive" in listed, "Saine" in listed) == (True, False)


def test_a_refusal_keeps_the_pasted_text_and_shows_it_as_text(client):
    response = preview(client, text="\n" + text([HEADER, row("989||||<b>Gras</b>|R", "AX")]))
    assert "Ligne 3, colonne SON" in response.text
    assert ">\n\nZone\t" in response.text
    assert "&lt;b&gt;Gras" in response.text


def test_a_preview_of_other_tables_is_shown_again(client):
    response = preview(client, text=text(LOCAL_ZONE))
    apply_tables("intermarc", [without_subfield(zones()["753"], "d")], None)
    again = carry_on(client, "confirm", response)
    assert "Les tableaux ont changé" in again.text
    assert "989" not in zones()
    carry_on(client, "confirm", again)
    assert "989" in zones()


def test_a_download_reads_back(client):
    query = {"format": "intermarc", "as": "table", "tags": "753, $w", "document_type": "IMP"}
    response = client.get(reverse("admin:export-zones"), query)
    assert response["Content-Disposition"] == 'attachment; filename="intermarc.txt"'
    assert plan(response.getvalue()).unchanged == ["753", "$w"]
    assert "pas de zone 989" in client.get(reverse("admin:export-zones"), query | {"tags": "989"}).text


def test_the_example_workbook_imports(client):
    result = plan(client.get(reverse("admin:import-zones-example"), {"format": "marc21"}).getvalue())
    assert (result.format_code, result.tables[0].tag) == ("marc21", "999")


def test_a_malformed_request_changes_nothing(client):
    assert "Collez un tableau ou" in preview(client).text
    assert preview(client, format="unimarc", text="x").status_code == 400
    assert client.post(reverse("admin:import-zones-confirm"), {"carried": "x"}).status_code == 400


@pytest.mark.parametrize("name", NAMES)
def test_a_cataloguer_is_turned_away(client, cataloguer, name):
    client.force_login(cataloguer)
    response = client.post(reverse(f"admin:{name}"), {"text": text(LOCAL_ZONE)})
    assert response.status_code == 403 or "login" in response.url


def schema_file():
    return SimpleUploadedFile("avram.json", b'{"title": "MARC 21", "fields": {"989": {"label": "Local"}}}')


def test_a_file_sent_from_another_tab_goes_to_its_own_format(client):
    response = preview(client, files=schema_file())
    assert "c’est dans MARC 21 qu’il sera importé" in response.text
    [form] = lxml.html.fromstring(response.text).xpath("//form[@id='confirm']")
    client.post(form.action, dict(form.fields))
    assert ("989" in current_formats()["marc21"].zones, "989" in zones()) == (True, False)


def test_files_of_two_formats_are_refused(client):
    response = preview(client, files=schema_file(), text=text(LOCAL_ZONE))
    assert "MARC 21, INTERMARC (B). Importez un format à la fois." in response.text


def test_a_table_that_fits_several_other_formats_names_their_tabs(client):
    response = preview(client, text=text([[*HEADER[:6], "AUT"], ["989", "", "", "", "Essai", "R", "A"]]))
    assert "l’un de ces onglets" in response.text
