from catalog.models import LocalCounter
from catalog.support.chunks import QUERY_SIZE
from catalog.support.inserting import insert_rows

AWKWARD = ["", " a ", "null", "007", 'l\'"île"', "\\u0000\\", "%s ?", "\t\r\n\x1f\x7f", "e\u0301\u2028𠀀", '{"a": 1}']


def test_values_are_stored_as_given_and_in_order(db):
    names = [*AWKWARD, *(f"series {rank}" for rank in range(QUERY_SIZE))]
    rows = [(name, 2**62 + rank) for rank, name in enumerate(names)]
    assert insert_rows(LocalCounter, ["series", "last"], rows, 'RETURNING series, "last"') == rows
    assert list(LocalCounter.objects.filter(last__gte=2**62).order_by("last").values_list("series", "last")) == rows
