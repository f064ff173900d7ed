import pytest

from tests.sample_records import record
from tests.stored import serial, store, store_authority

pytestmark = pytest.mark.usefixtures("tables")


def test_each_record_is_one_paragraph(run):
    store(serial("260 #1 $a Paris $d 1991", "300 ## $a Note", title="Été"))
    store(record("001 X1", "999 ## $a local"), imported=True)
    store(record("245 10 $a Sea / $c A. Roe.", "260 ## $a London", family="marc21"), imported=True)
    result = run("export_records", "--as", "isbd")
    assert (result.status, result.messages) == (0, "3 notices exportées.\n")
    assert result.output.decode() == "Été. - Paris, 1991. - Note\n\n[X1]\n\nSea / A. Roe. - London\n"


def test_an_authority_gives_its_heading(run):
    store_authority()
    assert run("export_records", "--as", "isbd", "--authorities").output.decode().startswith("Buda musique")


@pytest.mark.parametrize("option", [("--convert", "unimarc"), ("--deletions",)])
def test_a_description_is_not_converted(run, option):
    result = run("export_records", "--as", "isbd", *option)
    assert (result.status, result.output) == (2, b"")
    assert "ISBD" in result.messages


def test_the_menu_downloads_it(client, reader):
    client.force_login(reader)
    address = store(serial("260 #1 $a Paris")).get_absolute_url()
    assert "as=isbd" in client.get(address).text
    assert client.get(f"{address}download/?as=isbd").getvalue() == b"Revue. - Paris\n"
    assert client.get(f"{address}download/?as=isbd&convert=marc21").status_code == 400
