import pytest

from catalog.conversion import to_marc21, to_unimarc
from catalog.exchange.text.lines import zone_line
from tests.sample_records import record

FIXED = "008 741202051221frfrem" + "#" * 41 + "a#1###"


def authority(kind, *lines):
    return record("001 FRBNF119098696", *lines, guide=f"00000n0 a{kind}2200000   45  ")


def described(conversion, first_tag):
    return [zone_line(zone) for zone in conversion.record.zones if first_tag <= zone.tag < "800"]


@pytest.mark.parametrize(
    ("kind", "lines", "in_marc21", "in_unimarc"),
    [
        (
            "p",
            ["100 ## $a Tolstoï $m Léon", "100 ## $a Толстой $m Лев", "400 ## $a Tolstoy $m Leo"],
            ["100 1# $a Tolstoï, Léon", "400 1# $a Tolstoy, Leo", "700 14 $a Толстой, Лев"],
            ["200 #1 $a Tolstoï $b Léon", "400 #1 $a Tolstoy $b Leo", "700 #1 $a Толстой $b Лев"],
        ),
        (
            "c",
            ["110 ## $a Club", "301 1# $3 13887425 $w 20..b..... $a Cercle", "311 ## $3 11907966 $r Fondé par $a Roy"],
            [
                "110 2# $a Club",
                "500 0# $i Fondé par $a Roy $0 (FrPBN)FRBNF119079660",
                "510 2# $w a $a Cercle $0 (FrPBN)FRBNF138874250",
            ],
            ["210 02 $a Club", "500 #0 $3 11907966 $0 Fondé par $a Roy", "510 02 $5 a $3 13887425 $a Cercle"],
        ),
        (
            "m",
            ["160 ## $a Marie $x Culte", "502 ## $3 13887425 $a Liturgie", "320 ## $3 13887425 $9 167 $a Rome"],
            [
                "100 0# $a Marie $x Culte",
                "550 ## $w g $a Liturgie $0 (FrPBN)FRBNF138874250",
                "551 ## $a Rome $0 (FrPBN)FRBNF138874250",
            ],
            ["200 #0 $a Marie $x Culte", "515 ## $3 13887425 $a Rome", "550 ## $5 g $3 13887425 $a Liturgie"],
        ),
        (
            "s",
            ["100 ## $a Proclus $d 0412-0485", "145 16 $a Éléments", "502 ## $3 13887425 $t Oeuvres"],
            [
                "100 0# $a Proclus, $d 0412-0485. $t Éléments",
                "500 0# $w r $i Auteur : $a Proclus, $d 0412-0485",
                "530 #0 $w g $a Oeuvres $0 (FrPBN)FRBNF138874250",
            ],
            [
                "240 ## $a Proclus (0412-0485) $t Éléments",
                "500 #0 $a Proclus $f 0412-0485",
                "530 ## $5 g $3 13887425 $a Oeuvres",
            ],
        ),
        ("t", ["141 ## $a La |Chanson"], ["130 #3 $a La Chanson"], ["230 ## $a \x98La \x9cChanson"]),
    ],
)
def test_headings_variants_and_links(kind, lines, in_marc21, in_unimarc):
    assert described(to_marc21(authority(kind, *lines)), "100") == in_marc21
    converted = to_unimarc(authority(kind, *lines)).record
    spelled = [" ".join([zone_line(z)[:6], *(f"${c} {v}" for c, v in z.subfields)]) for z in converted.zones]
    assert [line for line in spelled if "200" <= line < "800"] == in_unimarc


def test_coded_data():
    person = authority("p", FIXED, "100 ## $a Klotz")
    marc21, unimarc = to_marc21(person).record, to_unimarc(person).record
    assert (marc21.guide[5:10], marc21.first("008").value[:18]) == ("nz  a", "741202||faz|nnabbn")
    assert unimarc.guide[5:10] == "nx  a"
    assert [unimarc.first(tag).first("a") for tag in ("100", "101", "102")] == ["19741202afrey50      ba0", "fre", "FR"]


def test_a_confidential_note_stays_here():
    private = authority("p", "100 ## $a Klotz", "601 ## $a Secret", "611 ## $a Secret")
    assert ["Secret" in str(convert(private).record) for convert in (to_marc21, to_unimarc)] == [False, False]
