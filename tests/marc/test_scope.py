import pytest

from catalog.marc.findings import Mode
from catalog.marc.scope import Refusal, Scope
from tests.marc.judging import DOCUMENT_TYPES, RECORD_TYPES, typed


def test_every_pair_of_types_is_read_back_from_the_guide(intermarc):
    for document_type in DOCUMENT_TYPES:
        for record_type in RECORD_TYPES:
            guide = typed(intermarc, document_type=document_type, record_type=record_type).guide
            assert Scope.of(guide, intermarc, Mode.CURRENT)[1:3] == (document_type, record_type)


@pytest.mark.parametrize(
    ("document_type", "record_type", "mode", "refusal", "withheld"),
    [
        ("IMP", "PER", Mode.CURRENT, Refusal.LOADED_ONLY, Refusal.LOADED_ONLY),
        ("IMP", "PER", Mode.LOADED, None, Refusal.LOADED_ONLY),
        ("IMP", "PER", Mode.RETROSPECTIVE, None, None),
        ("IMP", "MON", Mode.RETROSPECTIVE, Refusal.RECORD_TYPE, Refusal.RECORD_TYPE),
        ("SON", "PER", Mode.RETROSPECTIVE, Refusal.FORBIDDEN, Refusal.FORBIDDEN),
        (None, None, Mode.RETROSPECTIVE, None, None),
    ],
)
def test_550_is_accepted_more_often_than_it_is_offered(intermarc, document_type, record_type, mode, refusal, withheld):
    scope, table = Scope(intermarc, document_type, record_type, mode), intermarc.zones["550"]
    assert (scope.refusal(table), scope.withheld(table)) == (refusal, withheld)


@pytest.mark.parametrize(
    ("document_type", "offered"), [("IMP", " 013456789"), ("CP", " 01345689"), ("SON", " 013489"), ("OBJ", "")]
)
def test_the_values_on_offer_follow_the_document_type(intermarc, document_type, offered):
    values = Scope(intermarc, document_type, "PER", Mode.CURRENT).offered_values(intermarc.zones["753"].indicator(2))
    assert "".join(row.value for row in values) == offered


def test_only_a_required_value_or_a_default_is_preselected(intermarc):
    scope = Scope(intermarc, "IMP", "PER", Mode.CURRENT)
    assert [scope.preselected(intermarc.zones[tag].indicator(1)) for tag in ("730", "245", "753")] == [" ", "1", None]
