import json

import pytest

from catalog.table_edits.editing import TablesRefused
from tests.zone_tables import HEADER, imported, plan, row


@pytest.mark.parametrize(
    ("tag", "reason"), [("Inf", "majuscules"), ("NaN", "majuscules"), ("000", "LDR"), ("0", "LDR")]
)
def test_what_is_no_marc_tag_is_named_by_its_cell(tag, reason):
    with pytest.raises(TablesRefused, match=f"Ligne 2, colonne Zone.*{reason}"):
        plan([HEADER, row(f"{tag}||||Essai|R")])


@pytest.mark.parametrize("tag", ["989", "9Z1", "CAT", "cat"])
def test_letters_of_one_case_make_a_tag(tag):
    assert imported([HEADER, row(f"{tag}||||Essai|R"), row("|$a|||Texte|R")]).tag == tag


def test_a_schema_says_which_tags_it_leaves_out():
    result = plan(json.dumps({"title": "MARC 21", "fields": {"Inf": {}, "000": {}, "999": {}}}))
    assert [table.tag for table in result.tables] == ["999"]
    assert "Inf, 000" in result.notices[0]
