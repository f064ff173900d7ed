"""The files that once were misread, and the real ones, through the command and through the site's import."""

import hashlib
import io
from contextlib import suppress

import pymarc
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from catalog.definitions.registry import current_formats
from catalog.imports import staging
from catalog.marc.corrections import corrected
from catalog.marc.findings import ERROR, Mode
from catalog.marc.validation import validate
from catalog.models import ImportBatch, ImportStatus, NoteKind, Record
from catalog.search import Criteria, Sort, search
from tests.exchange.files import records_in
from tests.skipping import skip_for_corpus
from tests.table_files.test_pages import carry_on, preview
from tests.zone_tables import HEADER, imported, row, text

pytestmark = pytest.mark.usefixtures("tables")

# By the number of a file: the format and the titles that it gives, and what its warnings must show.
READ = {
    "01": (
        "marc21",
        [
            "Études sur la société française",
            "Mémoires d'un élève",
            "Répertoire général des périodiques",
            "Istorii\ufe20a\ufe21 russkoĭ literatury",
            "Istorijski časopis",
            "Le Kitāb de Aḥmad",
            "Prix du livre",
        ],
        "",
    ),
    "02": (
        "intermarc",
        [
            "Études sur la société française à l'époque révolutionnaire",
            "Mémoires d'un élève de l'École des chartes",
            "Répertoire général des périodiques édités en région",
            "Sefer ḥalomot",
        ],
        "",
    ),
    "03": ("marc21", ["Un été en Gascogne"], ""),
    "04": ("marc21", ["L’été – carnet de Brașov"], ""),
    "05": ("intermarc-authority", ["Société des amis du fleuve"], ""),
    "12": ("marc21", ["Kitab"], "00{U+200E}"),
    "12b": ("marc21", ["Vue du fleuve", "Autre vue"], "##\\"),
    "14": ("marc21", ["Vieux export", "Sain"], "45{U+0002}0"),
    "17": ("marc21", ["København et Phở"], ""),
}
TESTED_APART = {"01b", "01c", "02b", "06", "07a", "07b", "08a", "08b", "09", "10", "11", "13", "15", "16", "18"}
# A digest of the records that release 0.1.0 read in each real file, with `°` for ISO 5426's ring over a blank.
AS_RELEASED = {
    "bnf-sample-auth-iso5426.mrc": "43e5dbfa19c17d1d",
    "bnf-sample-bib-iso5426.mrc": "e82b767e0e7474be",
    "bnf-sample-bib-utf8.mrc": "ba06416d6c9bfb61",
    "gpo-legal-serials-utf8.mrc": "fbb4846a55f6c653",
    "gpo-legal-serials.xml": "fbb4846a55f6c653",
    "hachette-lines.txt": "f33260d48c89e2da",
    "more/authorities-persons.xml": "6b9109f8cf1ec8bc",
    "more/authorities-subjects.xml": "12841da61cf25e51",
    "more/hugo-intermarc.xml": "938c099098d64c89",
    "nerval-display-lines.txt": "b316a8bdc58a548e",
    "sru-anl-gracq.xml": "fc6477ea465535bb",
    "sru-org.xml": "68f0750bfc6adce2",
    "sru-periodiques.xml": "4dd7cb73e6892164",
    "sru-sound.xml": "648d900e36f5a66f",
}


@pytest.fixture
def cases(corpus):
    if not (folder := corpus.parent / "cases").is_dir():
        skip_for_corpus("there is no folder `cases` beside BORDEREAU_CORPUS")
    return {path.name.partition("-")[0]: path for path in folder.iterdir()}


@pytest.fixture(params=["command", "site"])
def import_file(request, client, cataloguer, monkeypatch):
    """Import a file, and return its batch."""
    monkeypatch.setattr(staging, "BACKGROUND_BYTES", 10**7)

    def by_command(path, **options):
        with suppress(SystemExit):
            call_command("import_records", str(path), stderr=io.StringIO(), **options)
        return ImportBatch.objects.latest("pk")

    def by_site(path, **options):
        client.force_login(cataloguer)
        page = client.post("/imports/", {"file": SimpleUploadedFile(path.name, path.read_bytes())}, follow=True)
        assert "À confirmer" in page.text
        report = client.post(f"{page.request['PATH_INFO']}start/", {"on_match": "skip", **options}, follow=True)
        assert "Terminé" in report.text
        return ImportBatch.objects.latest("pk")

    return by_command if request.param == "command" else by_site


@pytest.fixture
def load(cases, import_file):
    return lambda number, **options: import_file(cases[number], **options)


def titles():
    return list(Record.objects.live().order_by("pk").values_list("title", flat=True))


def said(batch, *kinds):
    return " ".join(batch.notes.filter(kind__in=kinds).values_list("message", flat=True))


def findings_of(marc):
    return validate(marc, current_formats()[marc.format_code], Mode.LOADED)


def exported(*options):
    output = io.TextIOWrapper(io.BytesIO(), write_through=True)
    call_command("export_records", "--as", "iso2709", *options, stdout=output, stderr=io.StringIO())
    return output.buffer.getvalue()


def test_every_file_has_its_test(cases):
    assert set(cases) == {*READ, *TESTED_APART}


@pytest.mark.parametrize("number", READ)
def test_the_text_is_right(load, number):
    format_code, expected, shown = READ[number]
    warnings = said(load(number), NoteKind.WARNING, NoteKind.REJECTED)
    assert (titles(), set(Record.objects.values_list("format_code", flat=True))) == (expected, {format_code})
    assert shown in warnings if shown else warnings == ""


def test_a_surrogate_pair_garbles_nothing_else(load):
    assert "ED" in said(load("01c"), NoteKind.WARNING)
    assert titles() == ["Été", "Nom \U00020bb7 rare été", "Là"]


@pytest.mark.parametrize(("number", "words"), [("01b", "0xE2"), ("02b", "ḥalomot")])
def test_a_bad_byte_is_named_and_a_doubt_is_asked(cases, client, cataloguer, number, words):
    path = cases[number]
    with pytest.raises(CommandError, match=words):
        call_command("import_records", str(path), stderr=io.StringIO())
    client.force_login(cataloguer)
    page = client.post("/imports/", {"file": SimpleUploadedFile(path.name, path.read_bytes())}, follow=True)
    assert (words in page.text, titles()) == (True, [])


def test_holdings_are_set_aside_by_name(load):
    assert said(load("06"), NoteKind.REJECTED).count("holdings") == 2
    assert titles() == ["Premier livre", "Second livre"]


def test_a_deletion_stub_bins_only_on_request(load):
    load("07a")
    whole = Record.objects.get().marc
    assert "suppression" in said(load("07b", on_match="replace"), NoteKind.DELETION)
    assert Record.objects.live().get().marc == whole
    load("07b", on_match="replace", on_delete="bin")
    assert (titles(), Record.objects.binned().get().marc) == ([], whole)


def test_a_blank_after_the_001(load):
    load("08a")
    assert Record.objects.get().marc.identifier == "ocm00000042 "
    load("08b", on_match="replace")
    assert titles() == ["Même livre corrigé"]


def test_a_wrong_layout(load):
    load("09")
    assert "wrongLayout" in {finding.code for finding in findings_of(Record.objects.get().marc)}
    assert exported()[10:12] == b"22"


def test_obsolete_indicators(load):
    load("10")
    findings = findings_of(Record.objects.get().marc)
    assert {finding.tag for finding in findings if finding.code.startswith("deprecated")} >= {"100", "260"}
    assert [finding for finding in findings if finding.severity == ERROR or finding.tag == "504"] == []


def test_apostrophes(load):
    load("11")
    for query, title in [("gor'kii", 0), ("gorkii", 0), ("quran", 1), ("qur'an", 1)]:
        assert [each.title for each in search(Criteria(query)).records] == [titles()[title]]


def test_signs_for_blanks(load):
    load("13")
    marc = Record.objects.get().marc
    finding, *others = findings_of(marc)
    assert (finding.code, findings_of(corrected(marc, finding))) == ("signForBlank", others)
    assert {each.code for each in others} <= {"missingField"}


def test_non_sort_marks(load):
    load("15")
    listed = [each.title for each in search(Criteria(), sort=Sort.TITLE).records]
    assert listed == ["L'Abeille", "<<Der>> Bär", "Mouton", "Le Zèbre"]


def test_aleph_goes_out_as_iso2709(load):
    load("16")
    assert records_in(exported())[0].zones == Record.objects.get().marc.zones
    assert pymarc.Record(exported()).title == "Export Aleph"


@pytest.mark.parametrize("way", ["command", "site"])
def test_a_table_copied_from_a_pdf(cases, corpus, client, administrator, tmp_path, way):
    (tmp_path / "bare").write_text(text([HEADER, row("753||||Autre|R"), row("|$a|||Titre|NR")]), encoding="utf-8")
    call_command("import_zones", str(tmp_path / "bare"), stdout=io.TextIOWrapper(io.BytesIO()), stderr=io.StringIO())
    assert current_formats()["intermarc"].zones["753"].label == "Autre"
    with_tabs = imported((corpus.parent / "format" / "intermarc-753.txt").read_bytes(), formats=current_formats())
    if way == "command":
        call_command("import_zones", str(cases["18"]), stdout=io.TextIOWrapper(io.BytesIO()), stderr=io.StringIO())
    else:
        client.force_login(administrator)
        carry_on(client, "confirm", preview(client, files=SimpleUploadedFile("753.txt", cases["18"].read_bytes())))
    table = current_formats()["intermarc"].zones["753"]
    assert (table.statuses, table.indicators) == (with_tabs.statuses, with_tabs.indicators)
    assert (table.label, table.subfields) == (with_tabs.label, with_tabs.subfields)


@pytest.mark.parametrize("name", ["bnf-sample-bib-utf8.mrc", "gpo-legal-serials-utf8.mrc"])
def test_real_files_come_back_byte_for_byte(import_file, corpus, name):
    batch = import_file(corpus / name)
    assert (batch.status, said(batch, NoteKind.WARNING)) == (ImportStatus.DONE, "")
    assert exported() == (corpus / name).read_bytes()


@pytest.mark.parametrize("name", AS_RELEASED)
def test_real_files_are_stored_as_the_first_release_stored_them(import_file, corpus, name):
    import_file(corpus / name, on_match="add")
    documents = "\n".join(Record.objects.order_by("pk").values_list("document", flat=True))
    assert hashlib.sha256(documents.encode()).hexdigest().startswith(AS_RELEASED[name])
