"""Our UNIMARC against the BnF's, for the records that the corpus holds in both formats."""

from collections import Counter
from xml.etree import ElementTree

import pytest

from catalog.conversion import to_unimarc
from catalog.exchange import read_bytes
from catalog.exchange.marcxml import MARCXCHANGE_NAMESPACE
from catalog.marc.record import UNIMARC, MarcRecord, Zone

NAMES = {"": MARCXCHANGE_NAMESPACE}


def unimarc_records(path):
    """The product's readers refuse UNIMARC."""
    for element in ElementTree.parse(path).iterfind(".//record", NAMES):
        zones = [Zone(each.get("tag"), value=each.text) for each in element.iterfind("controlfield", NAMES)]
        zones += [
            Zone(each.get("tag"), each.get("ind1") + each.get("ind2"), tuple((s.get("code"), s.text) for s in each))
            for each in element.iterfind("datafield", NAMES)
        ]
        yield MarcRecord(element.findtext("leader", namespaces=NAMES), tuple(zones), UNIMARC)


@pytest.fixture(scope="module")
def pairs(corpus):
    theirs = {each.identifier: each for each in unimarc_records(corpus / "more" / "hugo-unimarc.xml")}
    sources = [entry.record for entry in read_bytes((corpus / "more" / "hugo-intermarc.xml").read_bytes())]
    return [(to_unimarc(each).record, theirs[each.identifier]) for each in sources if each.identifier in theirs]


def compared_subfields(record):
    zones = [zone for zone in record.zones if zone.tag in ("010", "011", "101", "102") or "200" <= zone.tag < "800"]
    return Counter((zone.tag, code, " ".join(value.split())) for zone in zones for code, value in zone.subfields)


def test_nine_subfields_in_ten_agree_each_way_and_the_docs_say_how_many(pairs, request):
    counts = [(compared_subfields(ours), compared_subfields(theirs)) for ours, theirs in pairs]
    shared = sum((ours & theirs).total() for ours, theirs in counts)
    in_ours, in_theirs = (sum(each.total() for each in side) for side in zip(*counts, strict=True))
    assert shared >= 0.9 * max(in_ours, in_theirs)
    text = " ".join((request.config.rootpath / "docs" / "unimarc-conversion.md").read_text(encoding="utf-8").split())
    assert f"holds {len(pairs)} records in both formats" in text
    assert f"{shared} of the BnF's {in_theirs} subfields are in ours ({shared / in_theirs:.1%})" in text
    assert f"{shared} of our {in_ours} are in theirs ({shared / in_ours:.1%})" in text


def test_the_coded_fields_and_801_are_the_same(pairs):
    def coded(record):
        return record.guide[5:12], record.guide[17:], [z for z in record.zones if z.tag[0] == "1" or z.tag == "801"]

    assert [coded(ours) for ours, _theirs in pairs] == [coded(theirs) for _ours, theirs in pairs]
