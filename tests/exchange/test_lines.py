import pytest

from catalog.exchange import read_bytes
from catalog.exchange.text.lines import TextError, parse_record, record_text, zone_line
from catalog.marc.record import MarcRecord, Zone
from tests.exchange.files import SERIALS, outline, records_in, serial, written
from tests.sample_records import PER_GUIDE, zone


def parsed(text):
    return parse_record(text, family="intermarc", fallback_guide=PER_GUIDE)


def titled(title):
    return Zone("245", "1 ", (("a", title), ("b", title)))


@pytest.mark.parametrize(
    "line",
    [
        "753 15 $a Вестник $w ....c.rus.",
        "730 ## $3 13887425 $w 20..b##### $a Buda musique",
        "245 1# $a L'|été en C# {sic} à US$25 $b C:\\x",
        "008 970701s#1856##",
        "986 ##",
    ],
)
def test_ordinary_lines_read_as_in_the_manuals(line):
    assert zone_line(zone(line)) == line


@pytest.mark.parametrize(
    "title",
    ["US$25", "A$ap", "{dollar}", "C:\\x", "$25", "$$A", "a $b c", " bords ", "", "#", "deux\nlignes", "\x1f", "‡b"],
)
def test_fault_11_any_value_comes_back(title):
    marc = MarcRecord(PER_GUIDE, (Zone("009", value=title), titled(title), Zone("246", "  ", (("w", title),))))
    assert parsed(record_text(marc)) == (marc, ())


@pytest.mark.parametrize("title", ["US$25", "A$ap", "C:\\x", "25 $ CA", "25 $US", "$25.00", "Prix $9,99"])
def test_fault_11_a_dollar_sign_typed_as_it_is(title):
    assert parsed(f"245 1# $a {title} $b {title}").record.zones == (titled(title),)


@pytest.mark.parametrize(
    "line",
    [
        "245 1#$aÉté$bÉté",
        "245 1_ $aÉté $bÉté",
        "245 1. $a Été $b Été",
        "245 1  $a Été $b Été",
        "  245   1#   $a  Été   $b Été  ",
        "245\t1#\t$a\tÉté\t$b\tÉté",
        "\u200b245\xa01.\xa0$a\xa0Été\xa0$b\xa0Été",
        "245 1# ‡a Été ‡b Été",
        "=245  1\\$aÉté$bÉté",
        "\r\n\r\n245 1# $a Été $b Été\r\n",
    ],
)
def test_as_people_type_and_paste(line):
    assert parsed(line) == (MarcRecord(PER_GUIDE, (titled("Été"),)), ())


@pytest.mark.parametrize("label", ["000", "LDR", "Guide"])
def test_guide_labels(label):
    assert parsed(f"{label} 00000c0#m#2200000###45a#").record.guide == "00000c0 m 2200000   45a "


@pytest.mark.parametrize("value", ["20  b     ", "  ..b.fre."])
def test_blanks_typed_in_coded_data_are_kept(value):
    assert parsed(f"245 1# $a T $w {value}").record.zones[0].first("w") == value


def test_a_record_copied_from_a_web_page():
    marc, warnings = parsed("Notice Intermarc\n000 00706c0 m 2200027 45a\n\n008 970701s 1856 fr\n\n260 .. $a Paris")
    assert marc == MarcRecord("00706c0 m 2200027   45a ", (zone("008 970701s#1856#fr"), zone("260 ## $a Paris")))
    assert len(warnings) == 3
    assert "Notice Intermarc" in warnings[0] and "Guide" in warnings[1] and "008" in warnings[2]


@pytest.mark.parametrize(
    ("line", "doubt"),
    [("245 1# $a Titre$b suite", "gardé comme texte"), ("020 ## $d Prix $25", "{dollar}"), ("008  9707", "en trop")],
)
def test_a_doubtful_reading_is_said(line, doubt):
    assert doubt in parsed(line).warnings[0]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("suite du titre", "étiquette"),
        ("24 1# $a Titre", "étiquette"),
        ("245 1# Titre", "sous-zones"),
        ("245 1 $a Titre", "deux indicateurs"),
        ("245 1# $a Titre $é x", "sans accent"),
        ("000 00000c0#m#2200000###45a#", "second Guide"),
    ],
)
def test_an_error_names_its_line(line, cause):
    with pytest.raises(TextError, match=cause) as caught:
        parsed(f"000 00000c0#m#2200000###45a#\n\n{line}\n300 ## $a Note")
    assert caught.value.line == 3


@pytest.mark.parametrize(("old", "new"), [(b"\n\n", b"\n"), (b"\n", b"\n\n"), (b"\n", b"  \n"), (b"\n", b"\r")])
def test_empty_lines_and_line_ends_do_not_matter_in_a_file(old, new):
    assert records_in(written(SERIALS, "text").replace(old, new)) == SERIALS


def test_one_damaged_record_never_stops_the_rest():
    identifiers, problems = outline(written(SERIALS, "text").replace(b"FRBNF2\n", b"FRBNF2\nperdu\n"))
    assert identifiers == ["FRBNF1", None, "FRBNF3"]
    assert problems[0].startswith("Ligne 8")


@pytest.mark.parametrize("rule", [b"\n-----\n", b"\n\n==========\n\n", b"\n*** ***\n"])
def test_rules_between_records(rule):
    assert records_in(written(SERIALS, "text").replace(b"\n\n", rule)) == SERIALS


def test_a_count_above_or_below_the_records_is_no_zone():
    reading = read_bytes(b"150 notices\n" + written(SERIALS, "text") + b"\n149 notices\n")
    assert [entry.record for entry in reading] == SERIALS
    assert ["150 notices" in reading.warnings[0], "149 notices" in reading.warnings[1]] == [True, True]


def test_the_rest_of_a_wrapped_zone_is_not_taken_for_a_title():
    data = written([serial(1, "300 ## $a Note coupée", "310 ## $a Autre"), serial(2)], "text")
    identifiers, problems = outline(data.replace(b"Note ", b"Note\n").replace(b"\n", b"\n\n"))
    assert identifiers == [None, "FRBNF2"]
    assert "coupée" in problems[0]


def test_a_file_cut_short_is_pointed_out():
    data = written([serial(1, "300 ## $a Note", "310 ## $a Autre")], "text")
    (cut,), (whole,) = read_bytes(data[: data.index(b"te\n310")]), read_bytes(data.rstrip())
    assert "tronqué" in cut.warnings[0]
    assert whole.warnings == ()
