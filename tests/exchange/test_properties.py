import os
import string

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from catalog.exchange import ENCODINGS, SYNTAXES, UnreadableFile, read_bytes
from catalog.exchange.text.lines import TextError, parse_record, record_text
from catalog.marc.record import MarcRecord, Zone, with_computed_lengths
from tests.exchange.files import SERIALS, iso2709, marc21, records_in, written, written_with_rejections
from tests.sample_records import ORG_GUIDE, PER_GUIDE

seeded = settings(
    derandomize=True,
    database=None,
    deadline=None,
    report_multiple_bugs=False,
    max_examples=int(os.environ.get("BORDEREAU_EXAMPLES", "150")),
    suppress_health_check=list(HealthCheck),
)

AWKWARD = [
    *"$${}#\\ \xa0\t\n\r.aw1Aé‡<&\"'=|",
    "\u0301",
    "\ufeff",
    "{dollar}",
    "{U+0041}",
    " $a ",
    "$2.50",
    "]]>",
    "中",
]
CONTROLS = [*"\x00\x0b\x0c\x1a\x1b\x1d\x1e\x1f\x85\u2028\uffff"]
PRINTABLE = string.ascii_letters + string.digits + string.punctuation


def texts(*extra):
    return st.lists(st.sampled_from([*AWKWARD, *extra]), max_size=6).map("".join)


def records(control_tags, data_tags, indicators, codes, values):
    control = st.builds(lambda tag, value: Zone(tag, value=value), control_tags, values)
    data = st.builds(Zone, data_tags, indicators, st.lists(st.tuples(codes, values), max_size=3).map(tuple), st.none())
    zones = st.lists(control | data, min_size=1, max_size=4).map(tuple)
    return st.builds(MarcRecord, st.sampled_from([PER_GUIDE, ORG_GUIDE]), zones, st.just("intermarc"))


any_tag = st.sampled_from(["000", "001", "009", "00A", "245", "LDR", "CAT", "abc", "9a9"])
indicators = st.text(' 1a#.$\\_{<"', min_size=2, max_size=2)
codes = st.sampled_from("aw3") | st.sampled_from(PRINTABLE)
ordinary = records(st.sampled_from(["000", "001", "008"]), st.sampled_from(["245", "CAT"]), indicators, codes, texts())
unusual = records(any_tag, any_tag, indicators, codes, texts(*CONTROLS))
misshapen = records(
    any_tag, any_tag, st.text(" 1#é$\n", max_size=2), codes | st.sampled_from(["", " ", "é", "\n"]), texts(*CONTROLS)
)


@seeded
@given(st.lists(ordinary, min_size=1, max_size=3))
def test_write_then_read_gives_the_same_records(originals):
    for syntax in SYNTAXES:
        assert records_in(written(originals, syntax)) == list(map(with_computed_lengths, originals)), syntax


@seeded
@given(unusual)
def test_an_unusual_record_is_reported_or_comes_back(marc):
    for syntax in SYNTAXES:
        data, reasons = written_with_rejections([marc, SERIALS[0]], syntax)
        assert records_in(data) == [with_computed_lengths(marc), SERIALS[0]][len(reasons) :], syntax


@seeded
@given(unusual | misshapen, st.sampled_from([PER_GUIDE, "x" * 24, " " * 24, "#$" * 12, "court", ""]))
def test_the_text_mode_gives_back_any_record(marc, guide):
    marc = marc._replace(guide=guide)
    assert parse_record(record_text(marc), family=marc.family, fallback_guide=guide) == (marc, ())


@seeded
@given(texts("000 ", "245 ", "008 ", "=245  ", "=LDR  ", "{001}", "{U+110000}", PER_GUIDE, "1# ", *CONTROLS))
def test_any_text_gives_a_record_or_names_a_line(text):
    try:
        marc = parse_record(text, family="intermarc", fallback_guide=PER_GUIDE).record
    except TextError as error:
        assert error.line >= 1 and error.reason
    else:
        assert parse_record(record_text(marc), family="intermarc", fallback_guide=marc.guide).record == marc


FILES = [
    *(written([*SERIALS, marc21()], syntax) for syntax in SYNTAXES),
    written(SERIALS, "marcxml").decode().encode("utf-16"),
    iso2709(b"Soci\xc2et\xc2e") * 3,
    iso2709(b"\x1b(NABC\x1b(B \xe2e \x1b$1!04", "00000nas  2200000 i 4500") * 2,
    b"=LDR  00000nas a2200000 i 4500\n=001  1\n=245  1\\$a{acute}e{U+00E9}\n\n" * 2,
    b"<searchRetrieveResponse><numberOfRecords>1</numberOfRecords><record><recordData>&lt;record>&lt;leader>"
    b"</recordData></record><diagnostic><uri>u</uri></diagnostic></searchRetrieveResponse>",
]
PIECES = [*(bytes([byte]) for byte in b'\x00\x1b\x1d\x1e\x1f\n<>&"[]{}$\xc2\xff'), b"<record>", b"<![CDATA[", b"<!--"]


@st.composite
def damaged_files(draw):
    data = draw(st.sampled_from(FILES))
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(data)))
        end = start + draw(st.sampled_from([0, 1, 2, 30, 5000]))
        data = data[:start] + draw(st.sampled_from(PIECES) | st.binary(max_size=3)) + data[end:]
    return data


@settings(seeded, max_examples=5 * seeded.max_examples)
@given(damaged_files() | st.binary(), st.none() | st.none() | st.sampled_from(list(ENCODINGS)))
def test_any_bytes_give_records_or_a_clear_error(data, encoding):
    try:
        reading = read_bytes(data, encoding=encoding)
    except UnreadableFile as error:
        messages = [str(error)]
    else:
        entries = list(reading)
        assert all((entry.record is None) == bool(entry.problem) for entry in entries)
        written([entry.record for entry in entries if entry.record], "json")
        messages = [*reading.warnings, *(text for entry in entries for text in (entry.problem or "", *entry.warnings))]
    assert all(len(message.encode()) < 1000 and "\x00" not in message for message in messages)
