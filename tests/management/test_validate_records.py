import json

from catalog.models import Record
from tests.exchange.files import written
from tests.stored import LINK, serial, store, store_authority

LOADED_ONLY = "550 ## $a Société"


def findings(result, severity="error"):
    return [each for each in map(json.loads, result.output.splitlines()) if each["severity"] == severity]


def test_a_finding_as_json_and_as_text(run, file_of):
    path = file_of([serial(), serial("001 X2", "753 15 $a Bon", "753 15 $d 1925")])
    result = run("validate_records", path, "--json")
    (finding,) = findings(result)
    message = finding.pop("message")
    assert finding == {
        "record": 2,
        "id": "X2",
        "severity": "error",
        "code": "missingSubfield",
        "tag": "753",
        "occurrence": 2,
        "indicator": None,
        "subfield": "a",
        "position": None,
    }
    assert result.status == 1
    assert "Notices vérifiées : 2, dont 1 en erreur" in result.messages
    assert f"2\tX2\terreur\t753 $a\t{message}\n" in run("validate_records", path).output.decode()
    assert not Record.objects.exists()


def test_files_are_judged_as_loaded_unless_told_otherwise(run, file_of):
    path = file_of([serial(LOADED_ONLY)])
    assert run("validate_records", path).status == 0
    assert [each["tag"] for each in findings(run("validate_records", path, "--mode", "current", "--json"))] == ["550"]


def test_a_stored_record_is_judged_in_its_own_mode(run):
    store(serial(LOADED_ONLY), retrospective=True)
    current = store(serial(LOADED_ONLY))
    assert [(each["record"], each["id"]) for each in findings(run("validate_records", "--json"))] == [
        (2, current.identifier)
    ]
    assert run("validate_records", "--mode", "loaded").status == 0


def test_links_are_checked_against_the_catalogue(run, file_of):
    def warned_tags():
        return [each["tag"] for each in findings(run("validate_records", file_of([serial(LINK)]), "--json"), "warning")]

    assert "730" in warned_tags()
    store_authority()
    assert "730" not in warned_tags()


def test_a_damaged_record_is_an_error_and_an_unreadable_file_a_failure(run, file_of):
    good, cut = file_of([serial()]), file_of(written([serial()] * 2, "iso2709")[:-20], name="cut.mrc")
    result = run("validate_records", good, cut, "--json")
    assert [(each["file"], each["record"], each["code"]) for each in findings(result)] == [
        (str(cut), 2, "unreadableRecord")
    ]
    assert result.status == 1
    assert run("validate_records", good, file_of(b"\x00\x01\x02", name="bad"))[:2] == (2, b"")


def test_findings_are_in_utf8_whatever_the_locale(run, file_of):
    path = file_of([serial("001 X1", "999 ## $a Local", "753 15 $d 1925")])
    result = run("validate_records", path, "--json", locale_encoding="ascii")
    assert result == run("validate_records", path, "--json")
    assert not result.output.isascii()
