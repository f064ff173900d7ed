"""MARC 21 that a cataloguer would read the right way, beyond being valid."""

import pytest

from catalog.conversion import to_marc21
from catalog.exchange.text.lines import zone_line
from tests.sample_records import record

BOOK = "00000n0 m 2200000   45a "
FIXED = "008 150827s#2015#################frfre#####b##001#"


def converted(*lines, types="a "):
    return to_marc21(record(*lines, guide=BOOK[:22] + types)).record


def fields(*lines, types="a "):
    return [zone_line(zone) for zone in converted(*lines, types=types).zones if zone.tag > "010" and zone.tag != "040"]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("017 ## $o OCoLC $a 889010094", ["035 ## $a (OCoLC)889010094"]),
        (
            "028 ## $e Victor $a VP 1 $a VP 2 $c album",
            ["028 52 $a VP 1 $b Victor", "028 52 $a VP 2 $b Victor $q (album)"],
        ),
        ("044 ## $g a20060101 $f c1997", ["500 ## $a Dépôt légal : 1er janvier 2006. Copyright ou protection : 1997."]),
        ("048 0# $a ka01 $a zb01 $b vl02", ["048 ## $b vn02 $a ka01 $a ke01"]),
        ("314 2# $a Lyon $d 19890000", ["518 ## $o Captation : $p Lyon, $d 1989."]),
        ("316 ## $p fr $a ORTF $d 19690114", ["518 ## $o Première diffusion : $p ORTF, France, $d 14 janvier 1969."]),
        ("326 1# $a Collection", []),
        ("410 ## $t Castrum. $v 7", ["830 #0 $a Castrum ; $v 7"]),
        ("295 1# $a Castrum. $v 7", ["490 0# $a Castrum ; $v 7"]),
        ("295 1# $a Rev. hist. $v 7", ["490 0# $a Rev. hist. ; $v 7"]),
        ("524 ## $a (majeur2/2) 4DE/ $t Ré majeur", ["031 ## $p (majeur2/2) 4DE/ $q Ré majeur"]),
        ("640 1# $a 10703 $b 10700", ["655 #4 $a Jazz.", "655 #4 $a Jazz, blues et gospel."]),
        ("645 1# $c 1303 $d 1415", ["521 8# $a Autoformation.", "655 #4 $a Documentaire."]),
        ("676 ## $i 324.094 499 $v 23", ["082 04 $a 324.094499 $2 23"]),
        ("700 ## $a Roy $4 0110 $4 0314 $4 1218 $4 1140", ["700 0# $a Roy. $4 crp $4 art $4 itr $4 sng"]),
        *((f"780 #{a} $t Alpes", [f"780 0{b} $t Alpes"]) for a, b in ["00", "11", "22", "44", "55", "66", "87"]),
        *((f"785 #{a} $t Alpes", [f"785 0{b} $t Alpes"]) for a, b in ["00", "11", "22", "44", "55", "66", "87"]),
    ],
)
def test_a_zone_becomes(line, expected):
    assert fields(line) == expected


def test_a_code_that_is_only_approached_is_reported():
    omissions = to_marc21(record("044 ## $g a2006", "048 ## $b vl02")).omissions
    assert [(each.tag, each.value) for each in omissions if each.subfield] == [("044", "a"), ("048", "vl")]


@pytest.mark.parametrize(
    ("language", "lines", "count"),
    [
        ("fre", ["245 1# $a Les Misérables"], 4),
        ("fre", ["245 1# $a L’écho"], 2),
        ("fre", ["245 1# $a [Le rocher]"], 4),
        ("fre", ["245 1# $a The sea"], 4),
        ("ger", ["245 1# $a Die Fähre"], 4),
        ("fre", ["245 1# $a Die Fähre $w ....b.ger."], 4),
        ("eng", ["245 1# $a Die hard"], 0),
        ("fre", ["245 1# $a A Paris"], 0),
        ("fre", ["245 1# $a Lesbos"], 0),
        ("chi", ["245 1# $a Le xue $w ....bachi."], 0),
        ("fre", ["245 1# $a Le Havre en 1900"], 0),
        ("fre", ["245 1# $a La Pérouse en mer", "600 ## $a La Pérouse"], 0),
        ("fre", ["245 1# $a [|Recueil]"], 0),
    ],
)
def test_filing_skips_an_article_that_has_no_bar(language, lines, count):
    assert converted(FIXED.replace("frfre", f"fr{language}"), *lines).first("245").indicators[1] == str(count)


def test_a_set_still_appearing_ends_in_9999():
    assert converted(FIXED.replace("s#2015", "c#2015")).first("008").value[6:15] == "m20159999"
    assert converted(FIXED.replace("s#2015", "m#2015"), "260 ## $d 2015-....").first("008").value[6:15] == "m20159999"
    assert converted(FIXED.replace("s#2015", "m#2015")).first("008").value[6:15] == "m2015uuuu"


@pytest.mark.parametrize(
    ("line", "kind"), [("245 1# $a Air $d Musique manuscrite", "d"), ("009 cd", "d"), ("245 1# $a Air", "c")]
)
def test_manuscript_music(line, kind):
    assert converted(line, types="c ").guide[6] == kind


@pytest.mark.parametrize(
    ("types", "line", "form", "coded"),
    [
        ("am", "009 me", "b", ["007 he ||||||||||"]),
        ("am", "280 ## $a 1 microfilm", "a", ["007 hd ||||||||||"]),
        ("am", "280 ## $a 96 p.", "|", ["007 hu ||||||||||"]),
        ("as", "280 ## $a 96 p.", "s", ["006 m|||||||||||||||||", "007 cu |||||||||||"]),
        ("g ", "050 ## $a g03", " ", ["007 sd f||g|||||||"]),
        ("a ", "280 ## $a 96 p.", " ", []),
    ],
)
def test_the_form_of_the_item_is_coded_where_the_source_tells(types, line, form, coded):
    result = converted(line, types=types)
    assert result.first("008").value[23] == form
    assert [f"{zone.tag} {zone.value}" for zone in result.zones if zone.tag in ("006", "007")] == coded
