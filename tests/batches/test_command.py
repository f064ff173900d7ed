"""`edit_records`, and through it every operation."""

import pytest

from catalog.exchange.text.lines import zone_line
from catalog.models import Batch, Record, Revision
from catalog.records.bin import bin_record
from catalog.search import Criteria, matching_records
from tests.stored import LINK, NEW_LINK, NUMBER, edit, fresh, serial, store, store_authority

IMPRINT = "260 #1 $a Paris $c Fayrad $d 2015"
TYPO = ["--replace", "260$c", "Fayrad", "Fayard"]


def lines(record, tag):
    return [zone_line(zone) for zone in fresh(record).marc.tagged(tag)]


def documents():
    return list(Record.objects.order_by("pk").values_list("document", flat=True))


def test_the_records_found_are_changed_indexed_and_undone_to_the_byte(run):
    found, other = store(serial(IMPRINT, title="Trouvée")), store(serial(IMPRINT, title="Autre"))
    unconcerned, before = store(serial(title="Trouvée aussi")), documents()
    result = run("edit_records", "--query", "trouvee", *TYPO[:3], "Fayard", "--replace", "245$a", "Trouvée", "Trouvée")
    assert (result.status, "modifiées : 1. Laissées de côté : 0" in result.messages) == (0, True)
    assert lines(found, "260") == [IMPRINT.replace("Fayrad", "Fayard")]
    assert [fresh(each).version for each in (found, other, unconcerned)] == [2, 1, 1]
    run("edit_records", "--query", "trouvee", "--replace", "245$a", "Trouvée", "Cherchée")
    assert matching_records(Criteria("cherchee")).count() == 2
    assert run("edit_records", "--undo").status == 0
    assert run("edit_records", "--undo").status == 2
    assert run("edit_records", "--undo", Batch.objects.earliest("pk").pk).status == 0
    assert documents() == before
    reasons = found.revisions.order_by("version").values_list("reason", flat=True)
    assert list(reasons) == ["created", "batch", "batch", "batch_undone", "batch_undone"]


def test_a_dry_run_shows_the_lines_and_stores_nothing(run):
    store(serial(IMPRINT))
    result = run("edit_records", "--query", "", *TYPO, "--dry-run")
    assert f"\n- {IMPRINT}\n+ {IMPRINT.replace('Fayrad', 'Fayard')}\n" in result.output.decode()
    assert (Revision.objects.count(), Batch.objects.count()) == (1, 0)


@pytest.mark.parametrize(
    ("had", "arguments", "has"),
    [
        (["300 ## $a a.c abc a.c"], ["--replace", "300$a", "a.c", r"\1$&"], [r"300 ## $a \1$& abc \1$&"]),
        (["300 ## $a e\u0301te\u0301 e\u0301"], ["--replace", "300$a", "été", "x"], ["300 ## $a x e\u0301"]),
        (["300 ## $a e\u0301 e"], ["--replace", "300$a", "e", "o"], ["300 ## $a e\u0301 o"]),
        (["300 ## $a Un", "300 ## $a Deux"], ["--replace", "300$a", "Un", ""], ["300 ## $a Deux"]),
        (["300 ## $a Un"], ["--add-zone", "300 ## $a Deux"] * 2, ["300 ## $a Un", "300 ## $a Deux"]),
        (["300 ## $a Un", "300 ## $a Deux"], ["--remove-zone", "300", "--add-zone", "300 ## $a X"], ["300 ## $a X"]),
        ([IMPRINT], ["--add-subfield", "260$a", "Lyon"], ["260 #1 $a Paris $a Lyon $c Fayrad $d 2015"]),
        ([IMPRINT], ["--remove-subfield", "260$d"], ["260 #1 $a Paris $c Fayrad"]),
        (["753 ## $a Titre"], ["--set-indicator", "753/2", "4"], ["753 #4 $a Titre"]),
        (["753 ## $w ....b.fre. $a T"], ["--set-position", "753$w/06-08", "ger"], ["753 ## $w ....b.ger. $a T"]),
        ([LINK], ["--replace", "730$4", "3250", "3160"], [LINK.replace("3250", "3160")]),
        ([LINK], ["--remove-zone", "730"], []),
        ([LINK], ["--add-zone", f"730 ## $3 {NUMBER} $4 3160"], [LINK, LINK.replace("3250", "3160")]),
        ([LINK], ["--add-zone", f"730 ## $3 {NUMBER} $a Autre $4 3250"], [LINK]),
        (
            ["300 ## $a U\x07n\x07", "300 ## $a \x07X"],
            ["--correct", "controlCharacter"],
            ["300 ## $a Un", "300 ## $a X"],
        ),
    ],
)
def test_operations(run, had, arguments, has):
    store_authority()
    record = store(serial(*had))
    result = run("edit_records", "--query", "", *arguments)
    assert (result.status, lines(record, had[0][:3])) == (0, has), result.messages


def test_a_position_of_a_control_zone_is_set(run):
    record = store(serial())
    before = record.marc.first("008").value
    run("edit_records", "--query", "", "--set-position", "008/31-33", "ger")
    assert fresh(record).marc.first("008").value == f"{before[:31]}ger{before[34:]}"


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["--replace", "730$a", "Buda", "Bouddha"], f"transférée de la notice liée {NUMBER}"),
        (["--remove-subfield", "730$w"], "transférée"),
        (["--set-indicator", "730/2", "5"], "transférée"),
        (["--remove-subfield", "730$3"], "est un lien"),
        (["--add-zone", "730 ## $3 99999999 $4 3250"], "99999999, n’est pas dans le catalogue"),
        (["--remove-zone", "001"], "gérée par le logiciel"),
        (["--set-position", "Guide/05", "d"], "gérée par le logiciel"),
        (["--set-position", "LDR/08", "a"], "changer de format"),
        (["--set-position", "008/99", "a"], "pas assez de caractères"),
        (["--add-zone", "753 #2 $a Titre"], "gagnerait une erreur. [753 ind. 2]"),
    ],
)
@pytest.mark.parametrize("dry_run", [[], ["--dry-run"]])
def test_a_record_is_left_alone_whole_and_named(run, arguments, reason, dry_run):
    store_authority()
    record = store(serial(IMPRINT, LINK, title="Protégée"))
    result = run("edit_records", "--query", "", *TYPO, *arguments, *dry_run)
    assert (result.status, fresh(record).version) == (1, 1)
    assert f"{record.identifier} Protégée" in result.messages
    assert reason in result.messages


def test_an_error_that_the_record_had_is_no_bar(run):
    record = store(serial(IMPRINT, "753 #2 $a Titre"))
    assert run("edit_records", "--query", "", *TYPO).status == 0
    assert (fresh(record).version, fresh(record).error_count) == (2, 1)


@pytest.mark.parametrize(
    "arguments",
    [
        TYPO,
        ["--query", ""],
        ["--query=-zone:22", *TYPO],
        ["--query", " " * 2_000 + "mot", *TYPO],
        ["--query", "", "--replace", "260", "a", "b"],
        ["--query", "", "--replace", "260$c", "", "b"],
        ["--query", "", "--replace", "008$a", "a", "b"],
        ["--query", "", "--replace", "260$c", "a", "\udce9"],
        ["--query", "", "--add-zone", "une note"],
        ["--query", "", "--add-zone", "300 ## $a Un\n300 ## $a Deux"],
        ["--query", "", "--remove-zone", "LDR"],
        ["--query", "", "--set-position", "008/31-33", "fr"],
        ["--query", "", "--correct", "nothing"],
        ["--undo"],
        ["--undo", "--dry-run"],
    ],
)
def test_a_bad_command_does_nothing(run, arguments):
    store(serial(IMPRINT))
    assert (run("edit_records", *arguments).status, Batch.objects.count()) == (2, 0)


def test_undoing_keeps_later_work_and_names_it(run):
    edited, binned, _untouched = (store(serial(IMPRINT, title=title)) for title in ("Reprise", "Jetée", "Intacte"))
    original = documents()
    run("edit_records", "--query", "", *TYPO)
    edit(edited, "300 ## $a Plus tard")
    bin_record(fresh(binned), author=None, base_version=2)
    later = documents()
    result = run("edit_records", "--undo")
    assert (result.status, documents()) == (1, [*later[:2], original[2]])
    assert ("Reprise — Modifiée" in result.messages, "Jetée — Mise à la corbeille" in result.messages) == (True, True)


def test_an_undoing_that_came_too_early_can_be_tried_again(run):
    store(serial(IMPRINT))
    before = documents()
    run("edit_records", "--query", "", *TYPO)
    run("edit_records", "--query", "", "--add-zone", "300 ## $a Deux")
    first, second = Batch.objects.order_by("pk").values_list("pk", flat=True)
    assert [run("edit_records", "--undo", each).status for each in (first, second, first, first)] == [1, 0, 0, 2]
    assert documents() == before


def test_a_dry_run_shows_only_the_warnings_that_a_record_would_gain(run):
    store(serial(IMPRINT, "ZZZ ## $a Inconnue"))
    output = run("edit_records", "--query", "", "--remove-zone", "245", "--dry-run").output.decode()
    assert [line[:7] for line in output.splitlines() if line.startswith("!")] == ["! [245]"]


def test_a_heading_reaches_the_linked_records_and_so_does_its_undoing(run):
    store_authority()
    record = store(serial(LINK))
    run("edit_records", "--authorities", "--query", "buda", "--replace", "110$a", "musique", "records")
    assert lines(record, "730") == [NEW_LINK]
    run("edit_records", "--undo")
    assert lines(record, "730") == [LINK]


def test_a_heading_carried_since_is_kept_by_the_undoing(run):
    authority, record = store_authority(), store(serial(IMPRINT, LINK))
    run("edit_records", "--query", "", *TYPO)
    edit(authority, "110 ## $w 20..b..... $a Buda records")
    assert run("edit_records", "--undo").status == 0
    assert lines(record, "260") + lines(record, "730") == [IMPRINT, NEW_LINK]
