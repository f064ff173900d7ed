import tomllib
from dataclasses import replace

import pytest

from catalog.definitions.shipped import FIXTURES, shipped_definitions
from catalog.exchange.reading import read_bytes
from catalog.marc.isbd import BRIEF_AREAS, hidden_codes, isbd_text
from catalog.marc.record import FILING_BAR, MARC21, Zone
from catalog.marc.tables.consistency import problems
from catalog.marc.tables.isbd_rows import IsbdRow
from tests.marc.judging import with_tables
from tests.sample_records import authority, record


def described(*lines, **options):
    marc = record(*lines, **options)
    return isbd_text(marc, shipped_definitions()[marc.format_code])


def test_the_areas_come_in_their_order_whatever_that_of_the_zones(intermarc):
    marc = record(
        "020 ## $a 978-2-9500000-1-9 $b br. $d 18 EUR",
        "100 ## $a Roux $m Anne",
        "300 ## $a Bibliogr. $a Index",
        "245 1# $a Les |îles $d Texte imprimé $e récit $f Anne Roux $g ill. de Luc Bon $w ....b.fre.",
        "295 1# $a Voyages $i Mers $x 1234-5679 $v 12",
        "270 ## $a Cahors $c Impr. du Lot",
        "260 #2 $a Lyon $c Difflivre",
        "260 #1 $a Paris $a Genève $c Le Seuil $d 2004 $i 2003",
        "250 ## $u 02 $a 2e éd.",
        "280 ## $a 210 p. $c ill. $d 21 cm $e 1 carte",
    )
    brief = (
        "Les îles [Texte imprimé] : récit / Anne Roux ; ill. de Luc Bon. - 2e éd. - Paris ; Genève : Le Seuil, 2004,"
        " copyright 2003 ; Lyon : Difflivre (diffusion/distribution) (Cahors : Impr. du Lot). - 210 p. : ill. ; 21 cm"
        " + 1 carte. - (Voyages. Mers, ISSN 1234-5679 ; 12)"
    )
    assert isbd_text(marc, intermarc, BRIEF_AREAS) == brief
    assert isbd_text(marc, intermarc) == f"{brief}. - Bibliogr. - Index. - ISBN 978-2-9500000-1-9 (br.) : 18 EUR"


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["245 1# $a Œuvres $u 02 $h Tome 2 $i Contes $i Fables"], "Œuvres. Tome 2, Contes. Fables"),
        (["245 1# $a Un $b Deux $f A $c Trois $f B"], "Un ; Deux / A. Trois / B"),
        (["245 1# $a Airs $j C, chant $j D, piano"], "Airs / C, chant ; D, piano"),
        (["245 1# $a Air $d [Musique] $r : chanson / X"], "Air [Musique] : chanson / X"),
        (["243 1# $a Décor $d Image fixe $f Klausz"], "[Décor] [Image fixe] / Klausz"),
        (["243 1# $a [Décor] $d Image fixe"], "[Décor] [Image fixe]"),
        (["247 1# $a Sea", "245 1# $a Mer"], "Mer = Sea"),
        (["255 2# $a N° 1 $b n° 9", "255 2# $a N.s., n° 1"], "N° 1-n° 9 ; N.s., n° 1-"),
        (["255 2# $a Vol. 1-"], "Vol. 1-"),
        (["260 1# $r À Paris : Ballard, 1719 $e Paris $f Ballard"], "À Paris : Ballard, 1719"),
        (["295 1# $a Asie", "297 1# $a Asia", "295 1# $a Poche"], "(Asie = Asia) (Poche)"),
        (["300 ## $a Note", "331 ## $a Un", "331 ## $a Deux"], "Note. - Contient : Un ; Deux"),
        (["750 #3 $a Autre", "750 #4 $a Couverture"], "Autre forme de titre : Autre"),
        (["020 ## $a 2-1 $b br. $a 2-2 $z 2-3"], "ISBN 2-1 (br.). - ISBN 2-2. - ISBN 2-3 (erroné)"),
        (["245 1# $a Titre $y inconnue $9 local", "999 ## $a local"], "Titre. inconnue"),
        (
            ["260 ## $a Moskva $w ....barus.", "260 ## $a Kiev $w ....barus.", "260 ## $a Москва", "260 ## $a Киев"],
            "Moskva = Москва ; Kiev = Киев",
        ),
        (["295 1# $a Мир $v 2 $w ....c.rus.", "295 1# $a Mir $v 2 $w ....barus."], "(Mir ; 2 = Мир ; 2)"),
    ],
)
def test_intermarc_punctuation(lines, expected):
    assert described(*lines) == expected


@pytest.mark.parametrize(
    "lines",
    [
        [
            "245 14 $a The sea $h [map] : $b an atlas / $c by A. Roe.",
            "250 ## $a 2nd ed.",
            "264 #1 $a London : $b Faber, $c 2004.",
            "300 ## $a 210 p. : $b ill. ; $c 21 cm",
            "490 1# $a Voyages, $x 1234-5679 ; $v 12",
            "020 ## $a 0571000002 $q (pbk.) : $c £9",
        ],
        [
            "245 14 $a The sea $h map $b an atlas $c by A. Roe",
            "250 ## $a 2nd ed.",
            "264 #1 $a London $b Faber $c 2004",
            "300 ## $a 210 p. $b ill. $c 21 cm",
            "490 1# $a Voyages $x 1234-5679 $v 12",
            "020 ## $a 0571000002 $q pbk. $c £9",
        ],
    ],
)
def test_marc21_reads_the_same_with_its_punctuation_stored_or_not(lines):
    assert described(*lines, family=MARC21) == (
        "The sea [map] : an atlas / by A. Roe. - 2nd ed. - London : Faber, 2004. - 210 p. : ill. ; 21 cm."
        " - (Voyages, ISSN 1234-5679 ; 12). - ISBN 0571000002 (pbk.) : £9"
    )


def test_an_authority_gives_its_headings(intermarc):
    marc = authority("1", "110 ## $a Musée $c Paris $b Bibliothèque", "110 ## $a Museum", "410 ## $a Autre")
    assert isbd_text(marc, intermarc.authorities) == "Musée (Paris). Bibliothèque = Museum"


def test_a_description_is_one_line_without_filing_marks(intermarc):
    zone = Zone("245", "1 ", (("a", "\x98Le \x9czèbre\r\n\nrayé"), ("e", " ")))
    assert isbd_text(record()._replace(zones=(zone,)), intermarc) == "Le zèbre rayé"


def test_area_order_and_punctuation_are_read_from_the_tables(intermarc):
    table = intermarc.zones["280"]
    subfields = tuple(replace(row, punctuation=" × ") for row in table.subfields)
    edited = replace(table, subfields=subfields, isbd=(IsbdRow(area=1, order=-1, frame="<…>"),))
    marc = record("245 1# $a Titre", "280 ## $a 2 p. $d 9 cm")
    assert isbd_text(marc, with_tables(intermarc, edited)) == "<2 p. × 9 cm> = Titre"


@pytest.mark.parametrize(
    ("row", "code"),
    [
        (IsbdRow(area=9), "badChoice"),
        (IsbdRow(area=1, indicators="123"), "badChoice"),
        (IsbdRow(area=1, frame="()"), "frameWithoutText"),
    ],
)
def test_a_faulty_row_is_refused(intermarc, row, code):
    assert [each.code for each in problems(replace(intermarc.zones["280"], isbd=(row,)), intermarc)] == [code]


def test_the_shipped_files_name_only_zones_that_exist():
    for path in FIXTURES.glob("*/isbd.toml"):
        assert tomllib.loads(path.read_text()).keys() <= shipped_definitions()[path.parent.name].zones.keys()


@pytest.mark.parametrize(
    "name", ["bnf-sample-bib-utf8.mrc", "bnf-sample-bib-iso5426.mrc", "sru-sound.xml", "gpo-legal-serials-utf8.mrc"]
)
def test_no_word_of_a_shown_zone_is_lost_in_real_records(corpus, name):
    for marc in (each.record for each in read_bytes((corpus / name).read_bytes())):
        definitions = shipped_definitions()[marc.format_code]
        text = isbd_text(marc, definitions)
        assert text or not definitions.title_zone(marc)
        for zone in marc.zones:
            table = definitions.zones.get(zone.tag)
            if table and len(table.isbd) == 1 and not table.isbd[0].indicators:
                hidden = hidden_codes(table.isbd[0], table, definitions)
                words = " ".join(value for code, value in zone.subfields if code not in hidden).replace(FILING_BAR, "")
                assert all(word.strip(",;:/=+") in text for word in words.split()), (marc.identifier, zone)
