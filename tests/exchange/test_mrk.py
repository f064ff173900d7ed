import pytest

from catalog.exchange import read_bytes
from catalog.marc.record import Zone
from tests.exchange.files import outline, records_in, title_of


def mrk(title="Titre", number=1):
    return f"=LDR  00000nas\\a2200000\\i\\4500\r\n=001  n{number}\r\n=008  ab\\\\c\r\n=245  1\\$a{title}$cMoi\r\n\r\n"


def test_backslashes_are_blanks():
    (marc,) = records_in(mrk().encode())
    assert (marc.guide, marc.family) == ("00000nas a2200000 i 4500", "marc21")
    assert marc.zones[1:] == (Zone("008", value="ab  c"), Zone("245", "1 ", (("a", "Titre"), ("c", "Moi"))))


@pytest.mark.parametrize(
    ("typed", "title"),
    [
        ("US{dollar}25", "US$25"),
        ("{lcub}dollar{rcub}", "{dollar}"),
        ("C:{bsol}x C:\\y", "C:\\x C:\\y"),
        ("{acute}Et{eacute} {copy}", "Été ©"),
        ("{U+0416}", "Ж"),
    ],
)
def test_mnemonics(typed, title):
    assert title_of(records_in(mrk(typed).encode())[0]) == title


def test_an_unknown_mnemonic_is_kept():
    (entry,) = read_bytes(mrk("{inconnu}").encode())
    assert title_of(entry.record) == "{inconnu}"
    assert "{inconnu}" in entry.warnings[0]


def test_one_damaged_record_never_stops_the_rest():
    identifiers, problems = outline((mrk() + mrk("coupé\r\nen deux", 2) + mrk(number=3)).encode())
    assert identifiers == ["n1", None, "n3"]
    assert problems[0].startswith("Ligne 10")


@pytest.mark.parametrize(("typed", "doubts"), [("$25", 1), ("Prix $1094.00", 1), ("Titre$81.10\\a$2lcgft$01234", 0)])
def test_a_price_read_as_a_subfield_is_pointed_out(typed, doubts):
    (entry,) = read_bytes(mrk(typed).encode())
    assert ["{dollar}" in warning for warning in entry.warnings] == [True] * doubts
