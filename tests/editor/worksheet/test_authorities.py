import pytest

from catalog.marc.headings import heading_text, headings_of, variants_of
from catalog.records.columns import title_of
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
