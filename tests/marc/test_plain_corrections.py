import pytest

from catalog.marc.corrections import corrected
from catalog.marc.findings import Mode
from catalog.marc.record import Zone
from catalog.marc.validation import validate
from catalog.marc.validation.corrections import MOST_IN_ZONE
from catalog.wording.findings import fix_label
from tests.sample_records import record

TITLE = ("a", "Dos")


def finding_in(zone, code, definitions):
    marc = record()._replace(zones=(zone,))
    return marc, next(each for each in validate(marc, definitions, Mode.CURRENT) if each.code == code)


@pytest.mark.parametrize(
    ("indicators", "subfield", "code", "label", "expected"),
    [
        ("12", ("w", "....b.fre."), "invalidIndicator", "Mettre #", ("1 ", ("w", "....b.fre."))),
        ("15", ("b", "Paris"), "subfieldNeedsIndicator", "Mettre 0", ("05", ("b", "Paris"))),
        ("15", ("w", "..."), "invalidLength", "Compléter", ("15", ("w", ".........."))),
        ("15", ("w", "2...b.fre."), "reservedPosition", "Mettre « . »", ("15", ("w", "....b.fre."))),
        (
            "15",
            ("w", "    b fre "),
            "loadedOnlyPosition",
            "Remplacer les blancs par « . »",
            ("15", ("w", "....b.fre.")),
        ),
        ("05", ("b", "Le\tCai\x01re"), "controlCharacter", "Retirer", ("05", ("b", "Le Caire"))),
        ("05", ("b", " "), "emptySubfield", "Supprimer $b", ("05",)),
    ],
)
def test_a_plain_fault_carries_its_correction(intermarc, indicators, subfield, code, label, expected):
    marc, finding = finding_in(Zone("753", indicators, (TITLE, subfield)), code, intermarc)
    assert corrected(marc, finding).zones == (Zone("753", expected[0], (TITLE, *expected[1:])),)
    assert fix_label(finding, intermarc).replace("\N{NO-BREAK SPACE}", " ") == label


@pytest.mark.parametrize("value", ["....b.fre...", ".. b"])
def test_a_value_is_never_cut_nor_padded_over_lost_blanks(intermarc, value):
    assert finding_in(Zone("753", "15", (TITLE, ("w", value))), "invalidLength", intermarc)[1].correction is None


def test_a_huge_zone_is_not_copied_for_each_of_its_faults(intermarc):
    marc = record()._replace(zones=(Zone("753", "15", (("w", "..."),) * 500),))
    assert sum(each.correction is not None for each in validate(marc, intermarc, Mode.CURRENT)) == MOST_IN_ZONE
