import json

import pymarc
import pytest

from tests.exchange.files import SERIALS, marc21, outline, records_in, serial, written

TEXT = written(SERIALS, "json").decode()
OBJECTS = json.loads(TEXT)


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(OBJECTS, indent=2, sort_keys=True),
        "\n".join(map(json.dumps, OBJECTS)),
        json.dumps({"records": OBJECTS}),
        json.dumps({"total": 3, "records": OBJECTS}),
        f"```json\n{TEXT}```\n",
    ],
    ids=["indented", "lines", "wrapped", "wrapped with a count", "fenced"],
)
def test_layouts(text):
    assert records_in(text.encode()) == SERIALS


def test_pymarc_reads_it():
    (theirs,) = pymarc.JSONReader(written([marc21()], "json").decode())
    assert theirs.as_marc() == written([marc21()], "iso2709")


@pytest.mark.parametrize(
    ("new", "cause"),
    [('"FRB"NF2"', "mal formé à la ligne 3"), ("null", "001"), ('"\\ud800"', "codage"), ("[[]]", "001")],
)
def test_one_damaged_record_never_stops_the_rest(new, cause):
    identifiers, problems = outline(TEXT.replace('"FRBNF2"', new).encode())
    assert identifiers == ["FRBNF1", None, "FRBNF3"]
    assert cause in problems[0]


@pytest.mark.parametrize("cut", [3, 30])
def test_a_file_cut_short_says_so(cut):
    identifiers, problems = outline(TEXT[:-cut].encode())
    assert identifiers[:2] == ["FRBNF1", "FRBNF2"]
    assert "tronqué" in problems[0]


def test_a_repeated_key_loses_no_subfield():
    data = written([serial(1, "300 ## $a un $a deux")], "json").replace(b'"un"},{"a"', b'"un","a"')
    assert records_in(data)[0].first("300").values("a") == ["un", "deux"]
