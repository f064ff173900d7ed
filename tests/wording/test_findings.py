import re
from dataclasses import replace
from pathlib import Path

import pytest

from catalog.marc.findings import ERROR, WARNING, Context, Mode
from catalog.marc.record import MARC21, Zone
from catalog.marc.tables.rows import IndicatorRow, RuleRow, SubfieldRow, ValueRow, ZoneTable
from catalog.marc.validation import validate
from catalog.wording.findings import CODES, code_label, describe
from tests.marc.judging import typed, with_tables
from tests.sample_records import ORG_GUIDE, authority, record

MANUAL = Path(__file__).parents[2] / "docs" / "rules.md"

LOADED, FORBIDDEN = {"IMP": "C"}, {"IMP": "I"}
LOCAL = ZoneTable(
    tag="LOC",
    source="local",
    repeatable=False,
    indicators=(
        IndicatorRow(number=1, values=(ValueRow(value="0", statuses=LOADED), ValueRow(value="1", obsolete=True))),
    ),
    subfields=(
        SubfieldRow(code="a", length=1),
        SubfieldRow(code="i", statuses=FORBIDDEN),
        SubfieldRow(code="z", obsolete=True),
    ),
    rules=(
        RuleRow(kind="final_punctuation"),
        RuleRow(kind="excludes_zone", other_tag="020"),
        RuleRow(kind="local_use", options={"tags": "ZZX"}),
    ),
)
CONTEXT = Context(
    {
        "1": authority("1", "110 ## $a Congrès $d 1950"),
        "2": authority("2", "110 ## $a Société", guide=ORG_GUIDE[:7] + "1" + ORG_GUIDE[8:]),
        "3": authority("3", "100 ## $a Sand", guide=ORG_GUIDE[:9] + "p" + ORG_GUIDE[10:]),
    },
    records={
        "30000003": record("001 FRBNF30000004"),
        "30000002": record("001 FRBNF30000002", "222 00 $a Autre", "780 #0 $3 30000001"),
    },
)
# (document type, lines): between them, every code.
FAULTY = [
    (
        "IMP",
        [
            "008 " + "#" * 46,
            "041 1# $a eng",
            "051 ## $a prm",
            "222 0# $a A",
            "222 00 $b B",
            "260 #1 $d 1999",
            "245 1# $a C",
        ],
    ),
    ("IMP", ["245 1# $a Mir $w ....barus.", "245 1# $a Мир $w ....c.fre."]),
    ("IMP", ["001 FRBNF30000001", "410 ## $3 x", "460 ## $3 30000002", "780 #0 $3 30000002", "787 2# $3 30000001"]),
    ("IMP", ["001 FRBNF30000001", "785 #4 $3 30000002"]),
    ("IMP", ["245 1# $a Le Phare", "787 2# $3 30000003"]),
    (
        "IMP",
        ["LOC 0# $a xx $i x $z x", "LOC 1#", "OLD ## $a x", "ZZZ ## $a \x00", "020 ## $a 1", "022 ## $a 0035-1288"],
    ),
    ("IMP", ["550 ## $a A", "550 ## $a B $q x $d ", "753 9# $b x $d 1 $d 2 $w 2#..2z...."]),
    ("SON", ["550 ## $a A", "753 #7 $a Вестник", "753 ## $a Мир $w ....c.rus.", "753 ## $a Mir"]),
    ("IMP", [f"730 ## $3 {number} $1 x $a Congrès $4 3250" for number in "1234"] + ["730 ## $3 1 $a X", "730 ##"]),
    ("OBJ", ["245 1# $a A", "245 1# $a B $w #...b.fre.", "245 1# $a C $w ....b.eng.", "247 1# $a D"]),
    ("SPE", ["245 1# $a A $w ....b.....", "ZZ9 ## $a x"]),
    ("IMP", ["300 ## $a " + "x" * 100_000]),
    ("IMP", ["300 ## $a n \u030a1 l&#x2019;or", "300 ## $a SociÃ©tÃ©"]),
]


@pytest.fixture(scope="module")
def definitions(intermarc):
    return with_tables(intermarc, LOCAL, replace(LOCAL, tag="OLD", obsolete=True))


@pytest.fixture(scope="module")
def findings(definitions):
    records = [typed(definitions, *lines, document_type=document_type) for document_type, lines in FAULTY]
    records.append(records[0]._replace(guide="?" * 24))
    foreign = records[0]._replace(guide="00000nx ^a2200000 i 4500", zones=(Zone("LOC", "  ", (("a", "{ostrok}"),)),))
    transferred = [foreign._replace(guide="00000nam a2200000 i 4500"), foreign._replace(family=MARC21)]
    return [
        *(finding for marc in records for finding in validate(marc, definitions, Mode.CURRENT, CONTEXT)),
        *(finding for marc in transferred for finding in validate(marc, definitions, Mode.LOADED)),
    ]


def test_every_code_is_produced_and_every_finding_has_a_wording(findings):
    assert {finding.code for finding in findings} == set(CODES)


def test_every_message_says_what_is_wrong_then_what_to_do(findings, definitions):
    for finding in findings:
        for severity in (ERROR, WARNING):
            message = describe(finding._replace(severity=severity), definitions)
            assert re.fullmatch(r"[A-Z«].+\. (Si .+, )?([A-Z][a-zé]+|[a-z]+)ez\b.*\.", message), message
            assert not re.search(r"%\(|None|\)\)|  |« »", message), message


def test_only_an_error_claims_an_obligation(findings, definitions):
    for finding in findings:
        message = describe(finding._replace(severity=WARNING), definitions)
        assert not re.search("obligatoire|interdit|permis|Il faut", message), message


def test_labels_tell_the_codes_apart():
    assert len({code_label(code) for code in CODES}) == len(CODES)


def test_the_manual_lists_every_code():
    table = MANUAL.read_text(encoding="utf-8").partition("## Finding codes")[2]
    assert set(re.findall(r"`([a-z]+[A-Z]\w+)`", table)) == set(CODES)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("753 ##", "La sous-zone $a (Titre) est obligatoire. Remplissez-la."),
        ("247 1# $a Title", "La sous-zone $w (Informations codées) est obligatoire. Remplissez-la."),
        ("710 ## $3 9 $a Buda", "La sous-zone $4 (Code de fonction) est attendue. Remplissez-la."),
        (
            "753 1# $a Revue $b Paris",
            "La sous-zone $b n’est permise que si le 1er indicateur vaut 0. Changez l’indicateur ou supprimez-la.",
        ),
        (
            "753 #5 $a Revue",
            "La valeur « 5 – Titre de dos » est interdite pour ce type de document. Choisissez-en une autre.",
        ),
        ("753 ## $a Revue $w ...", "Il faut exactement 10 caractères ; il y en a 3. Corrigez la valeur."),
        (
            "753 ## $a Revue $w 2...b.fre.",
            "La position 00 ne sert que dans les zones transférées d’une autorité. Mettez-y « . ».",
        ),
        (
            "753 ## $a Revue $w ....#.fre.",
            "En position 04, un blanc n’est pas un code de la liste « Écritures ». "
            "Choisissez un code, ou mettez « . ».",
        ),
        (
            "730 ## $3 9 $w 20..b#.... $a Buda $4 3250",
            "En position 05, le blanc est réservé à la conversion rétrospective. "
            "Cette donnée vient de l’autorité liée : corrigez-la dans celle-ci.",
        ),
        (
            "730 ## $4 3250",
            "Le lien à une autorité ($3) est obligatoire. Cherchez son nom et choisissez-la dans la liste.",
        ),
    ],
)
def test_wording(intermarc, line, message):
    findings = validate(typed(intermarc, line, document_type="SON"), intermarc, Mode.CURRENT)
    assert [describe(finding, intermarc) for finding in findings if finding.zone_index is not None] == [message]


def test_a_550_added_for_a_change_says_why_it_needs_dates(intermarc):
    findings = validate(typed(intermarc, "550 ## $a A"), intermarc, Mode.RETROSPECTIVE, Context(demanded={0: "d"}))
    assert "obligatoire pour un changement de collectivité" in describe(findings[0], intermarc)
