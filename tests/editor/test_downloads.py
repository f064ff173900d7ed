import io
import zipfile

import pytest

from catalog.exchange import SYNTAXES
from catalog.records.saving import create_records
from editor.exports import views
from tests.exchange.files import SERIALS, records_in, serial
from tests.sample_records import record
from tests.stored import store_authority

pytestmark = pytest.mark.usefixtures("tables")

EVERYTHING = "/records/download/"
TOO_LONG = serial(9, *["300 ## $a " + "a" * 9000] * 12, title="Trop longue")


@pytest.fixture
def get(client, reader):
    client.force_login(reader)
    return lambda path, query="": client.get(f"{path}?{query}")


def store(*marcs):
    return [f"/records/{each.record.pk}/" for each in create_records(marcs, author=None)]


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_one_record_a_search_or_everything(get, syntax):
    store_authority()
    first, *_others = store(*SERIALS)
    response = get(f"{first}download/", f"as={syntax}")
    assert response["Content-Disposition"] == f'attachment; filename="FRBNF1.{SYNTAXES[syntax].extension}"'
    assert records_in(response.getvalue()) == SERIALS[:1]
    assert records_in(get(EVERYTHING, f"as={syntax}&q=frbnf2").getvalue()) == SERIALS[1:2]
    assert records_in(get(EVERYTHING, f"as={syntax}").getvalue()) == SERIALS
    assert [marc.is_authority for marc in records_in(get(EVERYTHING, f"as={syntax}&authorities=1").getvalue())] == [
        True
    ]


def test_a_switch_set_to_0_is_off(get):
    store_authority()
    store(*SERIALS)
    assert records_in(get(EVERYTHING, "authorities=0&report=0").getvalue()) == SERIALS


def test_an_unknown_syntax_or_conversion_is_refused(get):
    assert [get(EVERYTHING, query).status_code for query in ("as=pdf", "convert=mods")] == [400, 400]


def test_record_text_cannot_shape_the_file_name(get):
    (address,) = store(record('001 ../a"\r\nb;é', "245 1# $a Revue"))
    assert get(f"{address}download/", "as=json")["Content-Disposition"] == 'attachment; filename="a-b.json"'


def test_fault_17_the_page_names_the_record_and_the_zone_and_offers_xml(get):
    marc = serial(1, "300 ## $a " + "é" * 5000)
    (address,) = store(marc)
    response = get(f"{address}download/", "as=iso2709&partial=1")
    assert response.status_code == 422
    assert all(text in response.text for text in ("FRBNF1", "zone 300", "as=marcxchange"))
    assert records_in(get(f"{address}download/", "as=marcxchange").getvalue()) == [marc]


def test_fault_18_a_short_file_is_given_only_on_request(get):
    _first, rejected, _last = store(SERIALS[0], TOO_LONG, SERIALS[1])
    response = get(EVERYTHING)
    assert (response.status_code, f'href="{rejected}"' in response.text, "partial=1" in response.text) == (422, 1, 1)
    response = get(EVERYTHING, "partial=1")
    assert "incomplet" in response["Content-Disposition"]
    assert records_in(response.getvalue()) == SERIALS[:2]
    assert '"FRBNF9";"Trop longue";"Notice entière"' in get(EVERYTHING, "report=1").getvalue().decode()


def test_fault_18_a_long_export_is_an_archive_that_names_what_it_lacks(get, monkeypatch):
    def members():
        with zipfile.ZipFile(io.BytesIO(get(EVERYTHING).getvalue())) as archive:
            return [archive.read(name) for name in archive.namelist()]

    monkeypatch.setattr(views, "CHECKED_RECORDS", 2)
    store(*SERIALS)
    assert list(map(records_in, members())) == [SERIALS]
    store(TOO_LONG)
    records, report = members()
    assert (records_in(records), b"FRBNF9" in report) == (SERIALS, True)


@pytest.mark.parametrize("syntax", ["iso2709", "marcxml", "text"])
def test_fault_13_a_control_character_never_gives_a_broken_file(get, syntax):
    store(serial(1), serial(2, title="a\x1f\x00b"))
    assert records_in(get(EVERYTHING, f"as={syntax}&partial=1").getvalue())[0] == serial(1)


def test_conversion_and_its_report(get):
    (address,) = store(serial(1, "999 ## $a Cote locale"))
    (converted,) = records_in(get(f"{address}download/", "convert=marc21").getvalue())
    assert converted.family == "marc21"
    assert "Cote locale" in get(f"{address}conversion/").text
    assert '"999";"1";"## $a Cote locale"' in get(EVERYTHING, "convert=marc21&report=1").getvalue().decode()
    (heading,) = records_in(get(f"/records/{store_authority().pk}/download/", "convert=marc21").getvalue())
    assert heading.format_code == "marc21-authority"
