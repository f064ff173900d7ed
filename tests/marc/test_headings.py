import unicodedata
from dataclasses import replace

import pytest

from catalog.marc import headings
from catalog.marc.findings import Mode
from catalog.marc.headings import ORIGINAL, TRANSLITERATED
from tests.marc.judging import judge
from tests.sample_records import ORG_GUIDE, authority, record, zone

NUMBER = "10000001"
BUDA = "110 ## $w 20..b..... $a Buda"
WESTERN = "110 ## $w 21..b.fre. $a Académie des sciences"
ROMANISED = "110 ## $w 90..barus. $a Akademiâ nauk"
CYRILLIC = "110 ## $w 90..c.rus. $a Академия наук"
CONGRESS = "110 ## $w 20..b..... $a Congrès $i 03 $d 1950 $l Paris"
GENERAL_REFERENCE = ORG_GUIDE[:7] + "1" + ORG_GUIDE[8:]
PERSON = ORG_GUIDE[:9] + "p" + ORG_GUIDE[10:]


def link(heading):
    return f"730 ## $3 {NUMBER} {heading[7:]} $4 3250"


def refreshed(definitions, lines, forms, display=TRANSLITERATED):
    return headings.refreshed(record(*lines), NUMBER, authority(NUMBER, *forms), definitions, display)


@pytest.mark.parametrize(
    ("before", "heading", "after"),
    [
        ("730 ## $4 3250", BUDA, "730 ## $3 10000001 $w 20..b..... $a Buda $4 3250"),
        (
            "730 ## $3 2 $w 21..b..... $a Ancien $q 1900 $7 label $4 3260 $4 3250",
            "110 ## $w 20..b..... $a France $b Ministère $c Paris $b Service $q 1981 $p Le",
            "730 ## $3 10000001 $w 20..b..... $a France $b Ministère $c Paris $b Service $q 1981 $p Le "
            "$7 label $4 3260 $4 3250",
        ),
        ("730 ## $3 10000001 $1 ISNI0 $4 3250", "110 ## $a Buda", "730 ## $3 10000001 $1 ISNI0 $a Buda $4 3250"),
        ("730 ## $3 2 $a X $4 3250 $b Y $z inconnu", "110 ## $a Buda", "730 ## $3 10000001 $a Buda $4 3250 $z inconnu"),
        ("730 1# $3 2", "110 25 $a Buda", "730 15 $3 10000001 $a Buda"),
        ("730 #5 $3 2", "110 ## $a Buda", "730 ## $3 10000001 $a Buda"),
        ("730 ##", "110 ## $w 20##b##### $a Le |Seuil ", "730 ## $3 10000001 $w 20##b##### $a Le |Seuil "),
        ("730 ## $4 3250", CONGRESS, "730 ## $3 10000001 $w 20..b..... $a Congrès $4 3250"),
    ],
)
def test_transfer(intermarc, before, heading, after):
    table = intermarc.zones["730"]
    transferred = headings.transfer(zone(before), table, NUMBER, zone(heading))
    assert transferred == zone(after)
    assert headings.holds_heading(transferred, table, zone(heading), intermarc)


def test_transfer_into_a_local_zone_whose_link_subfield_is_a_letter(intermarc):
    table = replace(intermarc.zones["730"], link_subfield="z")
    assert headings.transfer(zone("730 ## $z 2 $a Ancien"), table, "1", zone("110 ## $a Buda")) == zone(
        "730 ## $z 1 $a Buda"
    )


@pytest.mark.parametrize(
    ("title", "forms", "transliterated", "original"),
    [
        ("245 1# $a Revue", [WESTERN, ROMANISED, CYRILLIC], WESTERN, WESTERN),
        ("245 1# $a Revue", [CYRILLIC, WESTERN], CYRILLIC, CYRILLIC),
        ("245 1# $a Вестник", [WESTERN, ROMANISED, CYRILLIC], ROMANISED, CYRILLIC),
        ("243 1# $a Вестник", [WESTERN, ROMANISED, CYRILLIC], ROMANISED, CYRILLIC),
        ("245 1# $a Vestnik $w ....barus.", [WESTERN, CYRILLIC, ROMANISED], ROMANISED, CYRILLIC),
        (f"008 {'#' * 39}c######", [WESTERN, ROMANISED, CYRILLIC], ROMANISED, CYRILLIC),
        (f"008 {'#' * 39}b######", [WESTERN, ROMANISED, CYRILLIC], WESTERN, WESTERN),
        ("245 1# $a Вестник", [WESTERN, ROMANISED], ROMANISED, WESTERN),
        ("245 1# $a Вестник", [WESTERN, CYRILLIC], WESTERN, CYRILLIC),
        ("245 1# $a Вестник", [WESTERN, "110 ## $w 20######## $a Autre"], WESTERN, WESTERN),
    ],
)
def test_the_display_option_chooses_among_parallel_headings(intermarc, title, forms, transliterated, original):
    for display, expected in [(TRANSLITERATED, transliterated), (ORIGINAL, original)]:
        assert headings.chosen_heading(record(title), authority(NUMBER, *forms), intermarc, display) == zone(expected)


@pytest.mark.parametrize(
    ("line", "linked", "expected"),
    [
        (link(BUDA), authority(NUMBER, BUDA), []),
        (link(CYRILLIC), authority(NUMBER, WESTERN, CYRILLIC), []),
        (link("110 ## $w 20##b##### $a Buda"), authority(NUMBER, BUDA), []),
        (link(unicodedata.normalize("NFD", WESTERN)), authority(NUMBER, WESTERN), []),
        (link(BUDA), None, ["warning unknownAuthority 730 $3"]),
        (link(BUDA), authority(NUMBER, WESTERN), ["warning headingDiffers 730 $3"]),
        (link(BUDA), authority(NUMBER, BUDA.replace("##", "#5")), ["warning headingDiffers 730 $3"]),
        (link(f"{BUDA} $b B $c C"), authority(NUMBER, f"{BUDA} $c C $b B"), ["warning headingDiffers 730 $3"]),
        (link(BUDA), authority(NUMBER, BUDA, guide=GENERAL_REFERENCE), ["error unlinkableAuthority 730 $3"]),
        (link(BUDA), authority(NUMBER, "100 ## $a Buda", guide=PERSON), ["error wrongAuthorityType 730 $3"]),
        (link(CONGRESS.partition(" $i")[0]), authority(NUMBER, CONGRESS), ["warning headingIncomplete 730 $3"]),
        (link(CONGRESS).replace("730", "710").replace("3250", "0070"), authority(NUMBER, CONGRESS), []),
    ],
)
def test_a_link_is_checked_against_its_authority(intermarc, line, linked, expected):
    assert judge(intermarc, line, mode=Mode.LOADED, authorities={NUMBER: linked} if linked else {}) == expected
    assert judge(intermarc, line, mode=Mode.LOADED) == []


def test_what_a_congress_leaves_out_of_730(intermarc):
    assert headings.left_out(zone(CONGRESS), intermarc.zones["730"]) == [("i", "03"), ("d", "1950"), ("l", "Paris")]


def test_a_refresh_touches_only_the_zones_of_that_authority(intermarc):
    others = ["730 ## $3 2 $a Buda $4 3250", f"700 ## $3 {NUMBER} $a Buda", f"999 ## $3 {NUMBER}"]
    assert refreshed(intermarc, [link(BUDA), *others], [WESTERN]) == record(link(WESTERN), *others)


def test_doubled_zones_each_keep_their_script(intermarc):
    old = [link(form.replace("$a ", "$a X")) for form in (ROMANISED, CYRILLIC)]
    assert refreshed(intermarc, old, [WESTERN, ROMANISED, CYRILLIC]) == record(link(ROMANISED), link(CYRILLIC))


def test_a_refresh_puts_dots_for_blanks_and_never_blanks_for_dots(intermarc):
    blanks = "110 ## $w 20##b##### $a Buda"
    assert refreshed(intermarc, [link(blanks)], [BUDA]) == record(link(BUDA))
    assert refreshed(intermarc, [link(BUDA)], [blanks]) == record(link(BUDA))


@pytest.mark.parametrize(
    ("identifier", "number"), [("FRBNF167338152", "16733815"), ("FRBNF16733815X", "16733815"), ("n 79-1", "n 79-1")]
)
def test_authority_number(identifier, number):
    assert headings.authority_number(record(f"001 {identifier}", guide=ORG_GUIDE)) == number


def test_heading_text_is_the_words_alone():
    assert headings.heading_text(zone("730 ## $3 1 $w 20..b..... $a Le |Seuil $c Paris $4 3250")) == "Le Seuil, Paris"


@pytest.mark.parametrize(
    ("line", "as_read", "as_filed"),
    [
        ("100 ## $a Louis $h IX $u 09 $e roi", "Louis, IX, roi", "Louis, 09, roi"),
        ("100 ## $a Louis $u IX $e roi", "Louis, IX, roi", "Louis, IX, roi"),
        ("100 ## $a Louis $h IX $e roi", "Louis, IX, roi", "Louis, IX, roi"),
    ],
)
def test_a_number_written_twice_in_a_heading_is_given_once(line, as_read, as_filed):
    assert headings.heading_text(zone(line)) == as_read
    assert headings.heading_text(zone(line), as_filed=True) == as_filed


@pytest.mark.parametrize(
    ("line", "text"),
    [
        (
            "710 1# $a United States. $b Congress,",
            "United States. Congress",
        ),
        ("245 00 $n 50, $p Wildlife and fisheries.", "50, Wildlife and fisheries."),
        ("100 ## $a Roy $d 1950-.... $e peintre", "Roy, 1950-...., peintre"),
    ],
)
def test_heading_text_does_not_double_the_punctuation_of_the_data(line, text):
    assert headings.heading_text(zone(line)) == text
