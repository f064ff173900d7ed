from datetime import date, datetime

import pytest

from catalog.conversion import ConversionContext, to_unimarc
from catalog.exchange import write
from catalog.exchange.text.lines import zone_line
from catalog.marc.record import MARC21
from tests.sample_records import PER_GUIDE, record

MON_GUIDE = "00000n0 m 2200000   45a "
BOOK_008 = "008 150827s#2015#################frfre#####b##001#"


def fields(*lines, guide=PER_GUIDE):
    """The fields made of these zones, but for the coded ones and 801, which every record gets."""
    zones = to_unimarc(record(*lines, guide=guide)).record.zones
    return [zone_line(zone) for zone in zones if zone.tag[0] != "1" and zone.tag != "801"]


def field(tag, *lines, guide=MON_GUIDE, context=ConversionContext()):  # noqa: B008 - it is immutable
    return [zone.subfields for zone in to_unimarc(record(*lines, guide=guide), context).record.tagged(tag)]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("550 ## $a Club alpin $d 1950-1960", "314 ## $a Club alpin, 1950-1960"),
        ("730 ## $3 13887425 $w 20..b..... $a Buda musique $4 3250", "712 02 $3 13887425 $a Buda musique $4 650"),
        ("730 ## $a France $b Sénat $q 1958", "712 01 $a France $b Sénat $c 1958 $4 650"),
        ("753 15 $a Revue $d 1950", "520 1# $a Revue $j 1950"),
        ("017 ## $o OCoLC $a 123", "035 ## $a (OCoLC)123"),
        ("020 ## $a 2-07-036822-X $b br. $d 60 F $d 9 EUR", "010 ## $a 2-07-036822-X $b br. $d 60 F : 9 EUR"),
        ("022 ## $a 0035-1288 $c 0035-1288", "011 0# $a 0035-1288 $f 0035-1288"),
        ("100 ## $a Sand $m George $d 1804-1876 $4 0070", "700 #1 $a Sand $b George $f 1804-1876 $4 070"),
        ("100 #5 $a Bach $e famille", "720 ## $a Bach (famille)"),
        ("701 ## $a Barbara $4 1218", "702 #0 $a Barbara $4 545"),
        ("700 ## $a Sirot $4 4010", "703 #0 $a Sirot $4 390"),
        ("110 ## $a Congrès alpin $i 3 $d 1996 $l Lyon", "710 12 $a Congrès alpin $d 3 $f 1996 $e Lyon"),
        ("222 0# $a Cordée $b Lyon", "530 0# $a Cordée $b Lyon"),
        ("222 00 $a Bulletin $b Lyon", "540 1# $a Bulletin (Lyon)"),
        ("245 1# $a Alpe $d Texte imprimé $i Jura $f Club", "200 1# $a Alpe $i Jura $b Texte imprimé $f Club"),
        ("245 0# $a Un $b Deux $j Barbara", "200 0# $a Un $a Deux $f Barbara"),
        ("255 2# $a N° 1 $b n° 9", "207 #0 $a N° 1-n° 9"),
        ("260 #2 $a Lyon $c Le Club", "214 #2 $a Lyon $c Le Club"),
        ("314 2# $p fr $a Lyon $d 19990100", "306 ## $a Captation : Lyon, France, janvier 1999"),
        (
            "606 ## $a Alpinisme $y Rhône $o Vallée du $g France",
            "606 ## $a Alpinisme $y Rhône, Vallée du (France) $2 rameau",
        ),
        ("676 ## $i 846.7 $g oeuvre $v 23", "676 ## $a 846.7 (oeuvre) $v 23"),
        ("750 #0 $a Club alpin français", "532 13 $a Club alpin français"),
        ("410 ## $3 39108930 $v 52", "410 #0 $0 39108930 $v 52"),
        ("784 2# $t Alpes", "447 #1 $t Alpes"),
        *(
            (f"780 #{ours} $t Alpes", f"43{theirs} #1 $t Alpes")
            for ours, theirs in ["00", "11", "22", "46", "54", "65", "87"]
        ),
        *(
            (f"785 #{ours} $t Alpes", f"44{theirs} #1 $t Alpes")
            for ours, theirs in ["00", "11", "22", "44", "55", "66", "87"]
        ),
    ],
)
def test_a_zone_becomes(line, expected):
    assert fields(line) == [expected]


def test_the_printer_joins_the_imprint_or_follows_its_model():
    printer = "270 ## $a Cahors $c Quercy"
    assert fields("260 ## $a Lyon $d 1950", printer) == ["210 ## $a Lyon $d 1950 $e Cahors $g Quercy"]
    assert fields("260 #1 $a Lyon $i 2016", printer) == [
        "214 #0 $a Lyon",
        "214 #4 $d C 2016",
        "214 #3 $a Cahors $c Quercy",
    ]


def test_an_author_is_a_co_author_only_beside_a_main_entry():
    author = "700 ## $a Roy $4 0070"
    assert [line[:3] for line in fields(author)] == ["702"]
    assert [line[:3] for line in fields("110 ## $a Club", author, "700 ## $a Gay $4 0440")] == ["701", "702", "710"]


def test_parallel_scripts_are_linked_and_a_parallel_title_joins_the_latin_one():
    lines = ("245 1# $a Vestnik $w ....barus.", "245 1# $a Вестник $w ....c.rus.", "247 1# $a Herald $w ....b.eng.")
    assert fields(*lines) == [
        "200 1# $6 a01 $7 ba $a Vestnik $d Herald $z eng",
        "200 1# $6 a01 $7 ca $a Вестник",
        "510 1# $a Herald $z eng",
    ]


def test_the_filing_bar_becomes_marks_that_every_syntax_can_hold():
    conversion = to_unimarc(record("245 1# $a La |Cordée", "750 #3 $a L'|Alpe"))
    titles = [conversion.record.first(tag).first("a") for tag in ("200", "517", "312")]
    assert titles == ["\x98La \x9cCordée", "\x98L'\x9cAlpe", "Autre forme de titre : L'Alpe"]
    assert [each for each in conversion.omissions if each.subfield] == []
    for syntax in ("iso2709", "marcxchange"):
        assert "\x98La \x9c".encode() in b"".join(write([conversion.record], syntax, pytest.fail))


@pytest.mark.parametrize(
    ("letter", "kind", "content", "media"),
    [
        *(("a", "a", "txt", "n"), ("c", "c", "ntm", "n"), ("e", "e", "cri", "n"), ("g", "j", None, "s")),
        *(("h", "g", "tdi", None), ("i", "k", "sti", "n"), ("o", "r", "tdf", "n"), ("r", "m", None, None)),
        *(("s", "l", None, "c"), ("t", "b", "txt", "n"), ("v", "m", None, None)),
    ],
)
def test_every_document_type_has_its_leader_and_types(letter, kind, content, media):
    conversion = to_unimarc(record(BOOK_008, guide=f"{MON_GUIDE[:22]}{letter} "))
    converted = conversion.record
    assert (converted.guide[5:12], converted.guide[17:]) == (f"n{kind}m  22", "   450 ")
    assert [next((z.first("c") for z in converted.tagged(tag)[1:]), None) for tag in ("181", "182")] == [content, media]
    assert (converted.first("105") is not None) == (kind in "ab")
    assert not [each for each in conversion.omissions if "correspondance" in each.reason]


@pytest.mark.parametrize(
    ("guide", "line", "expected"),
    [
        (MON_GUIDE, BOOK_008, "20150827d2015####m##y0frey50######ba"),
        (MON_GUIDE, "008 980402s#1993#####fs#1887#####egara1####f#a001#", "19980402e19931887m##h0frea50######fa"),
        (MON_GUIDE, "008 980402c#1993#################frfre#####b######", "19980402g1993####m##y0frey50######ba"),
        (PER_GUIDE, "008 920131d#1991#19??############frfre#pq#7b######", "19920131b199119??m##y0frey50######ba"),
    ],
)
def test_the_general_processing_data(guide, line, expected):
    assert field("100", line, guide=guide) == [(("a", expected.replace("#", " ")),)]


def test_languages_and_countries_make_one_field_each():
    several = BOOK_008.replace("frfre", "zzmmm")
    assert field("101", several) == [(("a", "mul"),)]
    assert field("101", several, "041 0# $a chi $a fre") == [(("a", "chi"), ("a", "fre"))]
    assert field("101", BOOK_008, "041 1# $c ger") == [(("a", "fre"), ("c", "ger"))]
    assert field("102", several, "040 ## $a lb $a ma") == [(("a", "LB"), ("a", "MA"))]


def test_801_names_who_made_the_record_and_who_passes_it_on():
    context = ConversionContext("CH-000001-5", created=date(2020, 1, 2), changed=datetime(2021, 3, 4))
    assert field("801", "001 LOCAL80000001", context=context) == [
        (
            ("a", "CH"),
            ("b", "CH-000001-5"),
            ("c", "20200102"),
            ("g", "AFNOR"),
            ("h", "LOCAL80000001"),
            ("2", "intermrc"),
        )
    ]
    made, issued = field("801", "001 FRBNF344499070000007", BOOK_008, context=context)
    assert made[:3] == (("a", "FR"), ("b", "FR-751131015"), ("c", "20150827"))
    assert issued == (("a", "CH"), ("b", "CH-000001-5"), ("c", "20210304"))


def test_a_marc21_record_is_refused_with_the_reason():
    conversion = to_unimarc(record("245 00 $a Review", guide="00000nas a2200000 i 4500", family=MARC21))
    assert conversion.record is None
    assert "INTERMARC" in conversion.problem
