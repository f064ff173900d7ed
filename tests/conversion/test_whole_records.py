"""What holds for any record: nothing goes missing unreported, and the result is in the target's format."""

from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.conversion import TARGETS, ConversionContext, convert, to_marc21
from catalog.conversion.source import SourceRecord
from catalog.definitions.shipped import shipped_definitions
from catalog.marc.findings import NOTE, Mode
from catalog.marc.record import FILING_BAR, MarcRecord, Zone
from catalog.marc.validation import validate
from catalog.wording.findings import locate
from tests.sample_records import PER_GUIDE, authority, record

MARC21 = TARGETS["marc21"]
NO_MARKS = str.maketrans("", "", FILING_BAR + "\x98\x9c")


@pytest.fixture(scope="module")
def conversions(real_records, real_context):
    return [(original, to_marc21(original, real_context)) for original in real_records]


@pytest.fixture(scope="module")
def all_conversions(real_records, real_authorities, real_context, target):
    return [(original, convert(original, target, real_context)) for original in real_records + real_authorities]


def subfields_with_fate(original, conversion):
    """(tag, code, value, whether no omission names it) for each subfield."""
    seen = Counter()
    for zone in original.zones:
        seen[zone.tag] += 1
        own = [each for each in conversion.omissions if (each.tag, each.occurrence) == (zone.tag, seen[zone.tag])]
        is_dropped = any(each.subfield is None and "$" in each.value for each in own)
        reported = Counter((each.subfield, each.value) for each in own)
        for code, value in zone.subfields:
            reported[code, value] -= 1
            yield zone.tag, code, value, not is_dropped and reported[code, value] < 0


def unreported_losses(original, conversion, target):
    """Text that is neither in the result nor in the report. Codes and numbers that a reading rewrites are let off."""
    texts = [value for zone in conversion.record.zones for _, value in zone.subfields]
    text = "\n".join(texts).translate(NO_MARKS)
    rules = target.authority if original.is_authority else target.bibliographic
    source = SourceRecord(original, ConversionContext())

    def is_rewritten(tag, code):
        names = {source.rule_name(zone) for zone in original.tagged(tag)}
        cases = [case for name in names for rule in rules.by_tag.get(name, ()) for case in rule.cases]
        return any(case.subfields[code].read for case in cases if code in case.subfields)

    return [
        (tag, code, value)
        for tag, code, value, carried in subfields_with_fate(original, conversion)
        if carried and not is_rewritten(tag, code) and value.translate(NO_MARKS).strip().strip("()") not in text
    ]


def faults(converted):
    findings = validate(converted, shipped_definitions()[converted.format_code], Mode.LOADED)
    return [(each.code, locate(each), each.value) for each in findings if each.severity != NOTE]


def test_marcvalidate_accepts_every_real_record(conversions, marcvalidate):
    assert marcvalidate([conversion.record for _, conversion in conversions]) == []


def test_marcvalidate_would_refuse_them_unconverted(real_records, marcvalidate):
    assert marcvalidate(real_records[:1])


def test_real_records_suit_our_own_marc21_tables(conversions):
    found = [fault for _, conversion in conversions for fault in faults(conversion.record)]
    # Each stands so in its original.
    assert sorted(found) == [
        ("invalidCheckDigit", "020 $a", "nég. 38820"),
        ("invalidCheckDigit", "024 $a", "M22577777X"),
        *(("yearDisagrees", "008/07-10", year) for year in ("1994", "1998", "2001", "2004", "uuuu", "uuuu")),
    ]


def test_real_records_lose_nothing_unreported(all_conversions, target):
    assert [loss for pair in all_conversions for loss in unreported_losses(*pair, target)] == []


def test_real_records_keep_no_filing_bar_and_no_comma_after_a_closed_title(conversions):
    subfields = [pair for _, conversion in conversions for zone in conversion.record.zones for pair in zone.subfields]
    assert [value for code, value in subfields if FILING_BAR in value or (code == "t" and value.endswith(".,"))] == []


def test_every_880_has_its_field(conversions):
    for _, conversion in conversions:
        linked = [(zone.tag, link) for zone in conversion.record.zones if (link := zone.first("6"))]
        regular = sorted(f"{tag}-{link[4:6]}" for tag, link in linked if tag != "880")
        assert regular == sorted(link[:6] for tag, link in linked if tag == "880")
        assert len({link[4:] for link in regular}) == len(regular)


def test_the_docs_give_the_share_carried(all_conversions, manual):
    conversions = [pair for pair in all_conversions if not pair[0].is_authority]
    fates = [(code, carried) for pair in conversions for _, code, _, carried in subfields_with_fate(*pair)]
    carried = sum(carried for _, carried in fates)
    coded = sum(code == "w" and not carried for code, carried in fates)
    text = " ".join(manual.read_text(encoding="utf-8").split())
    assert f"{len(conversions)} real records" in text
    assert f"{carried:,} of their {len(fates):,} subfields ({carried / len(fates):.1%})" in text
    assert f"Of the {len(fates) - carried:,} others, {coded:,} are `$w`" in text


def full_records():
    """For each case of each rule, a zone that holds all its subfields twice."""
    for rule in MARC21.bibliographic.zones:
        for case in rule.cases:
            indicators = ((case.when.ind1 or "#")[0] + (case.when.ind2 or "#")[0]).replace("#", " ")
            codes = [code for code in case.subfields if len(code) == 1 and code not in case.when.lacks]
            zone = Zone(rule.sources[0], indicators, tuple((code, f"texte {n}") for n in (1, 2) for code in codes))
            if codes and rule.sources[0].isdecimal():
                yield MarcRecord(PER_GUIDE, (zone, zone, *record("100 ## $a Roy", "245 1# $a Revue").zones))


def test_every_rule_makes_fields_that_marc21_allows(marcvalidate):
    converted = [to_marc21(each).record for each in full_records()]
    assert marcvalidate(converted) == []
    assert {fault for each in converted for fault in faults(each) if fault[0] != "invalidCheckDigit"} == set()


TEXTS = st.lists(st.sampled_from([*"ab1 .,:|()-", "Мир", "....barus.", "13887425"]), max_size=4).map("".join)
TAGS = sorted(
    {
        tag
        for each in TARGETS.values()
        for tag in (*each.bibliographic.by_tag, *each.authority.by_tag)
        if tag.isdecimal()
    }
)
GUIDES = [PER_GUIDE, authority("13887425").guide, "", "?" * 24]
ZONES = st.builds(
    Zone,
    st.sampled_from([*TAGS, "001", "008", "009", "301", "510", "999"]),
    st.text(" 0145", max_size=2),
    st.lists(st.tuples(st.sampled_from("aaabcdefhiktvwxz34"), TEXTS), max_size=6).map(tuple),
    st.none(),
)


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(st.lists(ZONES, max_size=5), st.sampled_from(GUIDES), st.text("0c. f", max_size=50))
def test_any_record_is_converted_and_accounted_for(target, zones, guide, fixed):
    original = MarcRecord(guide, (Zone("008", value=fixed), *zones, *zones[:1]))
    conversion = convert(original, target)
    converted = conversion.record
    assert (len(converted.guide), converted.is_authority) == (24, original.is_authority)
    if target is MARC21:
        assert len(converted.first("008").value) == 40
    else:
        assert len(converted.first("100").first("a")) == (24 if original.is_authority else 36)
    assert unreported_losses(original, conversion, target) == []


def test_real_links_name_the_001_of_their_target(real_records, real_authorities, real_context):
    """Even with no catalogue to ask, since the 001 of a BnF record follows from its number."""
    targets = {*real_context.linked.records.values(), *real_context.linked.authorities.values()}
    zones = [zone for each in real_records + real_authorities for zone in to_marc21(each).record.zones]
    links = {value.removeprefix("(FrPBN)") for zone in zones for code, value in zone.subfields if code in "w0"}
    assert len(targets) > 100
    assert {link for link in links if link[:13] in {each[:13] for each in targets}} <= targets
    assert len(links & targets) > 0.9 * len(targets)


def test_no_real_function_code_is_lost(all_conversions):
    assert [each for _, conversion in all_conversions for each in conversion.omissions if each.subfield == "4"] == []


def test_every_real_record_has_one_heading_or_title(all_conversions, target):
    for original, conversion in all_conversions:
        if original.is_authority:
            block = "1" if target is MARC21 else "2"
            expected = any(zone.tag[0] == "1" for zone in original.zones)
            assert sum(zone.tag[0] == block for zone in conversion.record.zones) == expected, original.identifier
        else:
            assert conversion.record.first("245" if target is MARC21 else "200"), original.identifier
