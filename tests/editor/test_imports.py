from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from catalog.imports import staging
from catalog.imports.working import work_on
from catalog.models import ImportBatch, Record, Revision
from tests.exchange.files import SERIALS, iso2709, serial, written
from tests.sample_records import record
from tests.stored import store

pytestmark = pytest.mark.usefixtures("tables")

FILE = written(SERIALS, "iso2709")


@pytest.fixture
def upload(client, cataloguer):
    """Gives the batch's address and its page."""
    client.force_login(cataloguer)

    def send(content=FILE, name="notices.mrc"):
        response = client.post("/imports/", {"file": SimpleUploadedFile(name, content)}, follow=True)
        return response.request["PATH_INFO"], response.text

    return send


@pytest.fixture
def press(client):
    return lambda address, action, **data: client.post(f"{address}{action}/", data, follow=True)


def test_fault_07_the_second_import_changes_nothing(upload, press):
    for _run in range(2):
        address, page = upload()
        assert "Société générale" in page
        assert "Terminé" in press(address, "start", on_match="replace").text
    assert "3 sont identiques" in page
    assert Revision.objects.count() == 3


def test_fault_19_damage_is_shown_before_and_reported_after(client, upload, press):
    parts = [written([serial(number)], "iso2709") for number in range(1, 6)]
    parts[1] = b"%05d" % (len(parts[1]) - 1) + parts[1][5:]
    address, preview = upload(b"".join(parts)[:-10], name="<b>.mrc")
    assert not Record.objects.exists()
    report = press(address, "start", on_match="skip").text
    for text in (preview, report, client.get(f"{address}report.csv").getvalue().decode()):
        assert all(words in text for words in ("longueurs annoncées", "tronquée"))
        assert "<b>" not in text
    assert Record.objects.count() == 4


def test_an_unreadable_file_says_why_and_cannot_be_imported(upload, press):
    address, page = upload(b"%PDF-1.4\n\x00\x01")
    assert ("PDF" in page, "Lire en" in page) == (True, False)
    press(address, "start", on_match="skip")
    press(address, "discard")
    assert (Record.objects.count(), ImportBatch.objects.count()) == (0, 0)
    assert "Ce fichier est vide." in upload(b"")[1]


def test_an_ambiguous_encoding_gets_a_question(upload, press):
    address, page = upload(iso2709(b"Bj\xf8rn"))
    assert all(text in page for text in ("Quel est le codage", "Bjłrn", "Lire en Windows-1252", "Lire en Mac Roman"))
    assert press(address, "read", encoding="klingon").status_code == 400
    assert "Bjørn" in press(address, "read", encoding="windows-1252").text
    press(address, "start", on_match="skip")
    assert Record.objects.get().title == "Bjørn"


def test_a_doubtful_record_among_others_gets_a_question_in_the_preview(upload, press):
    address, page = upload(iso2709("Été".encode()) + iso2709(b"Bj\xf8rn").replace(b"X1", b"X2"))
    assert all(text in page for text in ("codage des notices douteuses", "Bjłrn", 'value="detect,windows-1252"'))
    assert "notices douteuses" not in press(address, "read", encoding="detect,windows-1252").text
    press(address, "start", on_match="skip")
    assert sorted(Record.objects.values_list("title", flat=True)) == ["Bjørn", "Été"]


def test_the_pages_name_no_option_of_the_command(upload, press):
    address, preview = upload(iso2709("Été".encode()) + iso2709(b"Bj\xf8rn").replace(b"X1", b"X2"))
    for page in (preview, press(address, "start", on_match="skip").text):
        assert "en Windows-1252 ;" in page
        assert "--encoding" not in page


def test_the_whole_upload_is_weighed_for_its_encoding(upload, press, monkeypatch):
    monkeypatch.setattr("catalog.imports.uploads.PIECE_BYTES", 50_000)
    monkeypatch.setattr(staging, "BACKGROUND_BYTES", 10**7)
    data = iso2709(b"\xd6Hol") + iso2709(b"x" * 9000) * 40 + iso2709(b"Soci\xc2et\xc2e g\xc2en\xc2erale")
    address, _page = upload(data)
    press(address, "start", on_match="add")
    titles = list(Record.objects.order_by("pk").values_list("title", flat=True))
    assert (titles[0], len(titles), titles[-1]) == ("Ḥol", 42, "Société générale")


def test_a_bad_byte_is_named_and_no_other_encoding_is_offered(upload):
    _address, page = upload(iso2709(b"Le pr\xe2e vert \xe3", "00000nas  2200000 i 4500"))
    assert ("0xE3" in page, "Lire en" in page) == (True, False)


def test_only_its_author_and_administrators_act_on_a_batch(client, upload, press, make_user, administrator):
    address, _page = upload()
    client.force_login(make_user("colleague"))
    assert "start/" not in client.get(address).text
    for action in ("read", "start", "stop", "resume", "undo", "discard"):
        assert press(address, action, on_match="skip").status_code == 403
    client.force_login(administrator)
    press(address, "start", on_match="skip")
    assert "Import annulé par administrator : 3 notices" in press(address, "undo").text


def test_long_work_shows_its_progress_and_offers_to_resume(client, upload, press, no_worker, monkeypatch):
    address, _page = upload()
    monkeypatch.setattr(staging, "BACKGROUND_BYTES", 0)
    page = press(address, "start", on_match="skip").text
    assert ("<progress" in page, "Reprendre" in page) == (True, False)
    assert "<progress" in client.get(f"{address}progress/").text
    ImportBatch.objects.update(touched_at=timezone.now() - timedelta(minutes=5))
    assert client.get(f"{address}progress/")["HX-Refresh"] == "true"
    assert "Reprendre" in client.get(address).text
    assert "Interrompu" in press(address, "stop").text
    press(address, "resume")
    work_on(ImportBatch.objects.get().pk)
    assert (client.get(f"{address}progress/")["HX-Refresh"], Record.objects.count()) == ("true", 3)


def test_a_record_is_named_before_and_after_it_is_overwritten(upload, press):
    own = store(record("001 1", "245 1# $a Alpha <i>"))
    address, preview = upload(written([record("001 1", "245 1# $a Roman")], "iso2709"))
    assert f'<a href="{own.get_absolute_url()}"><bdi>Alpha &lt;i&gt;</bdi></a>' in preview
    assert all(words in preview for words in ("Roman", "Autre titre", "Modifiée dans ce catalogue"))
    report = press(address, "start", on_match="replace").text
    assert all(words in report for words in ("écrasé le travail local", "Alpha &lt;i&gt;", f"/{own.pk}/history/"))


def test_a_doubtful_format_is_asked(upload, press):
    address, page = upload(written([record("001 U1", "300 ## $a Note", guide="00000n    2200000   45  ")], "text"))
    assert all(words in page for words in ("Quel est le format", "Lire en INTERMARC", "Lire en MARC 21"))
    press(address, "read", family="marc21")
    press(address, "start", on_match="skip")
    assert Record.objects.get().format_code == "marc21"


@pytest.mark.parametrize(("choice", "left"), [({}, 3), ({"on_delete": "skip"}, 3), ({"on_delete": "bin"}, 2)])
def test_the_preview_lists_deletions_and_asks(upload, press, choice, left):
    press(upload()[0], "start", on_match="skip")
    address, page = upload(written([record("001 FRBNF2", guide="00000d01s 2200000  145a ")], "iso2709"))
    assert all(words in page for words in ("Les mettre à la corbeille", "Société générale", "FRBNF2"))
    assert "Avis de suppression de la notice FRBNF2" in press(address, "start", on_match="replace", **choice).text
    assert Record.objects.live().count() == left
