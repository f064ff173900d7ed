import pytest

from catalog.exchange.reading import read_bytes
from catalog.marc.headings import heading_text, headings_of, variants_of
from catalog.records.columns import title_of
from catalog.records.saving import create_records
from catalog.search import Criteria, matching_records
from tests.sample_records import authority


def subject(*lines):
    marc = authority("20000001", *lines)
    return marc._replace(guide=f"{marc.guide[:9]}m{marc.guide[10:]}")


@pytest.mark.parametrize("tag", ["160", "161", "163", "164", "165", "166", "167", "168"])
def test_any_rameau_heading_names_its_authority(intermarc, tag):
    marc = subject(f"{tag} ## $a Atlantide", "466 ## $a Continent perdu", "467 ## $a Atlantis")
    assert title_of(marc, intermarc.authorities) == "Atlantide"
    assert [zone.tag for zone in headings_of(marc, intermarc)] == [tag]
    assert [heading_text(zone) for zone in variants_of(marc, intermarc)] == ["Continent perdu", "Atlantis"]


@pytest.mark.parametrize(
    ("kind", "tag"),
    [
        *[("ORG", "110"), ("PEP", "100"), ("MAR", "123"), ("TUT", "141"), ("TUM", "144")],
        *[("TIC", "145"), ("RAM", "166"), ("GEO", "170"), ("DIC", "175"), ("CDD", "186")],
    ],
)
def test_a_new_authority_opens_on_its_heading_and_needs_one(new, kind, tag):
    desk = new(None, format="intermarc-authority", record_type=kind)
    assert desk.page.get_element_by_id("worksheet").get("data-focus") == desk.zone(tag).xpath(".//textarea")[0].get(
        "id"
    )
    assert desk.save() is None
    assert desk.do("remove-zone", tag).save() is None
    assert desk.fix("missingField").type(tag, "a", "Atlantide").save().title == "Atlantide"


def test_a_new_marc21_authority_needs_a_heading(new):
    desk = new(None, format="marc21-authority")
    assert desk.save() is None
    assert desk.add("151 ## $a Atlantis").save().title == "Atlantis"


def test_another_kind_of_subject_heading_replaces_the_untouched_one(new):
    desk = new(None, format="intermarc-authority", record_type="RAM").add("167").type("167", "a", "Atlantide")
    assert "missingField" not in desk.findings("warning")
    assert [zone.tag for zone in desk.save().marc.zones if zone.tag.startswith("1")] == ["167"]


def test_a_subject_heading_that_was_typed_stays_when_another_is_added(new):
    desk = new(None, format="intermarc-authority", record_type="RAM").type("166", "a", "Mythes").add("167")
    assert desk.input("166", "a").text == "Mythes"


def test_every_real_authority_is_listed_sorted_and_found_by_its_names(corpus, tables, intermarc):
    files = ["bnf-sample-auth-iso5426.mrc", "sru-org.xml", *corpus.glob("more/authorities-*.xml")]
    marcs = [each.record for name in files for each in read_bytes((corpus / name).read_bytes())]
    marcs = list({marc.identifier: marc for marc in marcs}.values())
    stored = [each.record for each in create_records(marcs, author=None)]
    named = [each for each in stored if any(zone.tag.startswith("1") for zone in each.marc.zones)]
    assert len(stored) - len(named) == 2
    for each in named:
        assert each.title and each.sort_title, each.identifier
        for zone in headings_of(each.marc, intermarc) + [zone for zone in each.marc.zones if zone.tag[0] == "4"]:
            found = matching_records(Criteria(zone.first("a"), authorities=True))
            assert found.filter(pk=each.pk).exists(), zone
