import pytest

from catalog.imports import files
from catalog.models import ImportBatch, Record, Revision
from tests.exchange.files import SERIALS, iso2709, serial, written
from tests.sample_records import record

AMBIGUOUS = iso2709(b"Bj\xf8rn")


def stored_titles():
    return list(Record.objects.order_by("pk").values_list("title", flat=True))


@pytest.mark.parametrize("name", ["bnf-sample-bib-utf8.mrc", "gpo-legal-serials-utf8.mrc"])
def test_real_files_come_back_byte_for_byte(run, corpus, name):
    assert run("import_records", corpus / name, corpus / "sru-org.xml").status == 0
    assert run("export_records").output == (corpus / name).read_bytes()
    assert run("export_records", "--authorities").output.count(b"\x1d") == 30


def test_it_says_what_it_found_and_stores_faulty_records(run, file_of):
    result = run("import_records", file_of([serial(1), serial(2, "753 15 $d 1925")]))
    assert (result.status, result.output) == (0, b"")
    assert "ISO 2709, INTERMARC, UTF-8. 2 notices lues : 2 créées." in result.messages
    assert "\r" not in result.messages
    assert Record.objects.get(identifier="FRBNF2").error_count > 0


def test_progress_is_shown_on_a_terminal(run, file_of):
    assert "100 %  3" in run("import_records", file_of(SERIALS), on_terminal=True).messages


@pytest.mark.parametrize(
    ("options", "titles", "outcome"),
    [
        ([], ["A", "B", "C"], "1 créée, 1 déjà présente, 1 laissée de côté."),
        (["--on-match", "replace"], ["A", "B2", "C"], "1 créée, 1 remplacée, 1 déjà présente."),
        (["--on-match", "add"], ["A", "B", "A", "B2", "C"], "3 créées."),
    ],
)
def test_on_match_and_its_dry_run(run, file_of, options, titles, outcome):
    run("import_records", file_of([serial(1, title="A"), serial(2, title="B")]))
    second = file_of([serial(1, title="A"), serial(2, title="B2"), serial(3, title="C")])
    assert outcome in run("import_records", second, *options, "--dry-run").messages
    assert (stored_titles(), ImportBatch.objects.count()) == (["A", "B"], 1)
    assert outcome in run("import_records", second, *options).messages
    assert stored_titles() == titles


@pytest.mark.parametrize("chunk_records", [1, 500])
def test_fault_07_a_second_import_with_replace_changes_nothing(run, file_of, monkeypatch, chunk_records):
    monkeypatch.setattr(files, "CHUNK_RECORDS", chunk_records)
    without_001 = record("245 1# $a Sans numéro")
    path = file_of([serial(1, title="Première"), serial(1, title="Répétée"), without_001, without_001])
    run("import_records", path, "--on-match", "replace")
    assert stored_titles() == ["Première", "Sans numéro", "Sans numéro"]
    before = list(Record.objects.order_by("pk").values()), Revision.objects.count()
    assert "3 déjà présentes, 1 laissée de côté" in run("import_records", path, "--on-match", "replace").messages
    assert (list(Record.objects.order_by("pk").values()), Revision.objects.count()) == before


def test_fault_19_a_wrong_length_stops_no_record(run, file_of):
    parts = [written([serial(number)], "iso2709") for number in range(1, 5)]
    parts[1] = b"%05d" % (len(parts[1]) + 1) + parts[1][5:]
    result = run("import_records", file_of(b"".join(parts)))
    assert (result.status, Record.objects.count()) == (0, 4)
    assert "notice 2 : Les longueurs" in result.messages


@pytest.mark.parametrize("options", [[], ["--dry-run"]])
def test_a_damaged_record_is_named_and_the_others_load(run, file_of, options):
    result = run("import_records", file_of(written(SERIALS, "iso2709")[:-30]), *options)
    assert result.status == 1
    assert "notices.mrc, notice 3 : " in result.messages
    assert "2 créées, 1 rejetée" in result.messages
    assert Record.objects.count() == (0 if options else 2)


def test_one_unreadable_file_changes_nothing(run, file_of, tmp_path):
    good = file_of(SERIALS)
    for bad in (file_of(b"%PDF-1.4\n\x00\x01", name="a.pdf"), file_of(b"", name="vide"), tmp_path / "absent", tmp_path):
        result = run("import_records", good, bad)
        assert result.status == 2
        assert result.messages.startswith(f"{bad} : ")
    assert not Record.objects.exists()
    assert not ImportBatch.objects.exists()


def test_unimarc_is_refused_by_name(run, corpus):
    result = run("import_records", corpus / "unimarc-sru-flaubert.xml")
    assert (result.status, "UNIMARC" in result.messages) == (2, True)


def test_an_ambiguous_encoding_gets_a_question(run, file_of):
    result = run("import_records", file_of(AMBIGUOUS))
    assert (result.status, "--encoding" in result.messages, stored_titles()) == (2, True, [])
    assert run("import_records", file_of(AMBIGUOUS), "--encoding", "klingon").status == 2
    assert run("import_records", file_of(AMBIGUOUS), "--encoding", "latin-1").status == 0
    assert stored_titles() == ["Bjørn"]


@pytest.mark.parametrize(
    ("options", "left", "outcome"), [([], 3, "1 laissée de côté"), (["--on-delete", "bin"], 2, "1 mise à la corbeille")]
)
def test_on_delete_and_its_dry_run(run, file_of, options, left, outcome):
    run("import_records", file_of(SERIALS))
    stub = file_of([SERIALS[0]._replace(guide="00000d01s 2200000  145a ", zones=SERIALS[0].zones[:1])])
    assert outcome in run("import_records", stub, "--dry-run", *options).messages
    assert not Record.objects.binned().exists()
    result = run("import_records", stub, *options)
    assert (result.status, Record.objects.live().count()) == (0, left)
    assert outcome in result.messages
    assert "Avis de suppression de la notice FRBNF1" in result.messages
