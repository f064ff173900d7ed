from dataclasses import astuple
from datetime import date

import pytest

from catalog.conversion import to_marc21
from catalog.exchange.text.lines import zone_line
from catalog.marc.record import MARC21
from tests.sample_records import PER_GUIDE, authority, record

MON_GUIDE = "00000n0 m 2200000   45a "
SERIAL_008 = "008 920131d#1991#1995############frfre#pq#7b######"
TITLE = "245 1# $a Revue"


def fields(*lines):
    """The fields made of these zones, but for those that every record gets."""
    zones = to_marc21(record(*lines)).record.zones
    return [zone_line(zone) for zone in zones if zone.tag not in ("008", "040")]


def omitted(*lines):
    return [astuple(omission) for omission in to_marc21(record(*lines)).omissions if omission.tag != "LDR"]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("550 ## $a Club alpin", "550 ## $a Club alpin."),
        ("550 ## $a Club alpin $d 1950-1960", "550 ## $a Club alpin, 1950-1960."),
        ("550 ## $d 1950-.... $a Le |Club $a Section du Jura", "550 ## $a Le Club ; Section du Jura, 1950-"),
        ("550 ## $a C.A.F.", "550 ## $a C.A.F."),
        (
            "730 ## $3 13887425 $w 20..b..... $a Buda musique $4 3250",
            "710 2# $a Buda musique. $0 (FrPBN)FRBNF138874250 $4 pbl",
        ),
        ("730 ## $3 90000001 $a France $b Sénat $q 1958", "710 1# $a France. $b Sénat (1958) $4 pbl"),
        ("753 11 $a Review", "246 31 $a Review"),
        ("753 14 $a Revue $d 1950", "246 14 $a Revue $f 1950"),
        ("753 15 $a Revue", "246 18 $a Revue"),
        ("753 16 $a Revue", "246 17 $a Revue"),
        ("753 10 $a Revue", "246 1# $i Forme développée du titre : $a Revue"),
        ("753 03 $a Revue $b Paris", "246 1# $i Autre forme du titre : $a Revue (Paris)"),
        ("753 17 $a Revue", "246 1# $i Titre de tranche : $a Revue"),
        ("753 18 $a Revue", "246 1# $i Titre dans l’ours : $a Revue"),
        ("753 19 $a Revue", "246 1# $i Titre erroné : $a Revue"),
        ("753 ## $a Revue", "246 1# $i Variante du titre : $a Revue"),
        ("753 #3 $a Revue $k Sur le bandeau", "246 1# $i Sur le bandeau : $a Revue"),
        ("753 #3 $k Sur le bandeau: $a Revue", "246 1# $i Sur le bandeau: $a Revue"),
        ("020 ## $a 2-07-036822-X $b br. $d 9 EUR", "020 ## $a 207036822X $q (br.) : $c 9 EUR"),
        ("020 ## $a nég. 38-820", "020 ## $a nég. 38-820"),
        ("022 ## $a 0035-1288 $c 0035-1288", "022 0# $a 0035-1288 $l 0035-1288"),
        ("038 ## $a 9782842792558", "024 3# $a 9782842792558"),
        ("038 ## $a 028947757085", "024 1# $a 028947757085"),
        ("041 1# $a fre $a mmm $c ger", "041 1# $a fre $a mul $h ger"),
        ("100 ## $a Sand $m George $d 1804-1876 $4 0070", "100 1# $a Sand, George, $d 1804-1876. $4 aut"),
        ("100 #5 $a Bach $e famille", "100 3# $a Bach, $c famille."),
        ("101 ## $a Barbara", "100 0# $a Barbara. $4 prf"),
        ("110 ## $a Congrès alpin $i 3 $d 1996 $l Lyon", "111 2# $a Congrès alpin $n (3 : $d 1996 : $c Lyon)"),
        ("222 0# $a La |Cordée $b Lyon", "222 #3 $a La Cordée $b (Lyon)"),
        (
            "245 1# $a L'|Alpe $d Texte imprimé $i Jura $e revue $f Club $g dir. A. Roy",
            "245 02 $a L'Alpe. $p Jura $h [Texte imprimé] : $b revue / $c Club ; dir. A. Roy.",
        ),
        ("245 1# $a Oui | non", "245 00 $a Oui | non."),
        ("250 ## $a 2e éd. $f revue par A. Roy", "250 ## $a 2e éd. / $b revue par A. Roy."),
        ("255 2# $a N° 1 (1950) $b n° 9 (1959)", "362 0# $a N° 1 (1950)-n° 9 (1959)."),
        ("260 #1 $a Lyon $c Le Club $d 1950-....", "264 #1 $a Lyon : $b Le Club, $c 1950-"),
        ("280 ## $a 96 p. $c ill. $d 24 cm $e 1 carte", "300 ## $a 96 p. : $b ill. ; $c 24 cm + $e 1 carte"),
        ("295 1# $a Guides $x 0035-1288 $v 4", "490 0# $a Guides, $x 0035-1288 ; $v 4"),
        ("300 ## $a Sigle : A|B", "500 ## $a Sigle : A|B."),
        ("410 ## $3 39108930 $v 52", "760 0# $g 52 $w (FrPBN)FRBNF391089300000007"),
        (
            "606 ## $a Alpinisme $x Histoire $y Savoie $z +* 1900......- 1999......+:20e siècle:",
            "650 #7 $a Alpinisme $x Histoire $z Savoie $y 20e siècle. $2 ram",
        ),
        (
            "780 #0 $3 34416197 $t Annuaire $x 0753-5058",
            "780 00 $t Annuaire $x 0753-5058 $w (FrPBN)FRBNF344161970000006",
        ),
        ("780 #2 $3 80000001 $t Annuaire", "780 02 $t Annuaire"),
        ("780 #3 $t Annuaire", "787 08 $i Titre précédent : $t Annuaire"),
        ("785 #8 $t Alpes", "785 07 $t Alpes"),
    ],
)
def test_a_zone_becomes(line, expected):
    assert fields(line) == [expected]


@pytest.mark.parametrize("line", ["246 1# $a Titre", "500 ## $a Note", "650 ## $a Sujet", "880 ## $a Titre"])
def test_a_tag_is_not_carried_for_its_number(line):
    assert fields(line) == []
    assert omitted(line) == [(line[:3], 1, None, line[4:], "Zone sans équivalent retenu.")]


def test_a_record_has_one_main_entry_and_one_title():
    assert fields("245 1# $a Un", "245 1# $a Deux", "110 ## $a Club", "100 ## $a Roy") == [
        "100 0# $a Roy.",
        "245 10 $a Un.",
        "500 ## $a Autre titre : Deux.",
        "710 2# $a Club.",
    ]


def test_a_uniform_title_stands_in_for_a_missing_title():
    lines = ("100 ## $a Mozart", "144 0# $a Sonates $b Piano")
    assert fields(*lines)[1:] == ["240 10 $a Sonates, $m Piano", "245 10 $a Sonates, Piano."]
    assert fields(*lines, TITLE)[2:] == ["245 10 $a Revue."]


def test_the_last_frequency_is_the_current_one():
    assert fields("326 1# $a Mensuel $d 1874-1877", "326 2# $a Annuel") == [
        "310 ## $a Annuel",
        "321 ## $a Mensuel, $b 1874-1877",
    ]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (
            ["245 1# $a Vestnik $w ....barus.", "245 1# $a Вестник $w ....c.rus."],
            ["245 00 $6 880-01 $a Vestnik.", "880 00 $6 245-01/(N $a Вестник."],
        ),
        (
            ["245 1# $a ال|كتاب", "245 1# $a Al-|kitāb"],
            ["245 03 $6 880-01 $a Al-kitāb.", "880 02 $6 245-01/(3/r $a الكتاب."],
        ),
        (
            ["550 ## $a Akademiâ $w ....barus.", "550 ## $a Академия $w ....barus."],
            ["550 ## $6 880-01 $a Akademiâ.", "880 ## $6 550-01/(N $a Академия."],
        ),
        (
            [f"753 14 $a {text}" for text in ("Mir $w ....barus.", "Dom $w ....barus.", "Мир", "Дом")],
            [
                *("246 14 $6 880-01 $a Mir", "246 14 $6 880-02 $a Dom"),
                *("880 14 $6 246-01/(N $a Мир", "880 14 $6 246-02/(N $a Дом"),
            ],
        ),
        (["753 14 $a Le monde", "753 14 $a Мир $w ....c.rus."], ["246 14 $a Le monde", "246 14 $a Мир"]),
    ],
)
def test_parallel_zones_become_linked_880s(lines, expected):
    assert fields(*lines) == expected


@pytest.mark.parametrize(
    ("guide", "line", "leader", "fixed"),
    [
        (PER_GUIDE, SERIAL_008, "nas a", "920131d19911995fr#qr|p|#|||||||||b|fre#d"),
        (
            PER_GUIDE,
            "008 020514c#20..#################deger#p?##b######",
            "nas a",
            "020514c20uu9999gw#uu|p|#|||||||||b|ger#d",
        ),
        (
            MON_GUIDE,
            "008 150827s#2015#################gbmmm#####b##001#",
            "nam a",
            "150827s2015####xxk|||||#|||||||||||mul#d",
        ),
    ],
)
def test_leader_and_008(guide, line, leader, fixed):
    converted = to_marc21(record(line, guide=guide)).record
    assert (converted.family, converted.guide[5:10], converted.guide[17:]) == (MARC21, leader, " i 4500")
    assert converted.first("008").value == fixed.replace("#", " ")


def test_a_record_with_no_008_is_entered_today():
    before = date.today()
    fixed = to_marc21(record(TITLE, guide=MON_GUIDE)).record.first("008").value
    assert fixed[:6] in {f"{day:%y%m%d}" for day in (before, date.today())}
    assert fixed[6:18] == "nuuuuuuuuxx "


@pytest.mark.parametrize(
    ("identifier", "expected"),
    [
        ("FRBNF344499070000007", ["003 FrPBN", "035 ## $a (FrPBN)34449907"]),
        ("FRBNF383761740020008", ["003 FrPBN", "773 0# $w (FrPBN)FRBNF383761740000008"]),
        ("LOCAL80000001", []),
    ],
)
def test_only_a_bnf_record_is_credited_to_the_bnf(identifier, expected):
    assert fields(f"001 {identifier}") == [f"001 {identifier}", *expected]


def test_whatever_is_left_out_is_said():
    lines = (SERIAL_008, "680 ## $a 790", "700 ## $a Roy", "700 ## $a Sand $4 0999X $2 01", "753 14 $a La |Revue")
    assert omitted(*lines, "730 ## $3 13887425") == [
        ("008", 1, None, "7", "Position 38 sans équivalent."),
        ("680", 1, None, "## $a 790", "Zone sans équivalent retenu."),
        ("700", 2, "4", "0999X", "Valeur sans équivalent connu."),
        ("700", 2, "2", "01", "Sous-zone sans équivalent retenu."),
        ("753", 1, None, "1", "Indicateur 1 sans équivalent."),
        ("753", 1, "a", "La |", "Le texte est repris, mais sa barre de classement n’a pas d’équivalent ici."),
        ("730", 1, None, "## $3 13887425", "Rien dans cette zone ne permet de faire une zone MARC 21."),
    ]


def test_a_marc21_record_is_left_as_it_is():
    original = record("550 ## $a Note", guide="00000nas a2200000 i 4500", family=MARC21)
    conversion = to_marc21(original)
    assert (conversion.record, conversion.omissions, conversion.problem) == (original, (), None)


def test_an_authority_is_converted():
    converted = to_marc21(authority("13887425", "110 ## $a Buda musique", "410 ## $a Buda")).record
    assert converted.format_code == "marc21-authority"
    assert [zone_line(zone) for zone in converted.zones[-2:]] == ["110 2# $a Buda musique", "410 2# $a Buda"]


@pytest.mark.parametrize(
    ("line", "expected", "reported"),
    [
        ("331 ## $a La |Bionda treccia", "505 0# $a La Bionda treccia.", ["La |"]),
        ("331 ## $a L'|arbre $a Ha|sidrah", "505 0# $a L'arbre -- Hasidrah.", ["L'|", "Ha|"]),
        ("331 ## $a Al-|Kitāb $a ال|كتاب", "505 0# $a Al-Kitāb -- الكتاب.", ["Al-|", "ال|"]),
        ("520 ## $a De |sombres nuages", "500 ## $a Incipit : De sombres nuages.", ["De |"]),
        ("300 ## $a Suite de : La |Cordée", "500 ## $a Suite de : La Cordée.", ["Suite de : La |"]),
        ("300 ## $a A|B, oui | non, recto || verso", "500 ## $a A|B, oui | non, recto || verso.", []),
        ("222 ## $a La |Cordée, The |Rope", "222 #3 $a La Cordée, The Rope", ["La |Cordée, The |"]),
        ("856 ## $u https://example.org/l'|a", "856 ## $u https://example.org/l'|a", []),
    ],
)
def test_a_filing_bar_is_removed_and_reported_wherever_it_stands(line, expected, reported):
    assert fields(line) == [expected]
    assert [value for _tag, _occurrence, _code, value, _reason in omitted(line)] == reported


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("768 ## $t Inscriptions latines. $d 1991-", "770 0# $t Inscriptions latines. $g 1991-"),
        ("460 ## $t Rev. hist. $v 7", "773 0# $t Rev. hist. $g 7"),
        ("460 ## $t Castrum $d 28 déc. $v 7", "773 0# $t Castrum, $g 28 déc., $g 7"),
        ("260 ## $a Paris $c Dakota éd. $d 2002", "260 ## $a Paris : $b Dakota éd., $c 2002."),
    ],
)
def test_only_a_linked_title_takes_no_comma_after_its_full_stop(line, expected):
    assert fields(line) == [expected]


@pytest.mark.parametrize(
    ("guide", "value", "words"),
    [
        ("00000n0 m 2200000   45wx", "w", "écrite comme celle d’un texte"),
        ("00000n0 m 2200000   45  ", "#", "écrite comme celle d’un texte"),
        ("00000n0 y 2200000   45a ", "y", "écrite comme celle d’une monographie"),
    ],
)
def test_a_type_with_no_mapping_is_reported_in_plain_words(guide, value, words):
    conversion = to_marc21(record(TITLE, guide=guide))
    first, *others = conversion.omissions
    assert (conversion.record.guide[6:8], first.value) == ("am", value)
    assert "n’a pas de correspondance" in first.reason
    assert words in first.reason
    assert not [each for each in others if "22" in each.reason or "08" in each.reason]
