"""The 005 of a MARC 21 record."""

import pytest
from django.utils import timezone

from catalog.marc.record import MARC21
from tests.sample_records import record
from tests.stored import edit, serial, store

pytestmark = pytest.mark.usefixtures("tables")

OLD = "19990101120000.0"
TITLE = "245 00 $a Review"


def review(*lines):
    return record("001 X1", *lines, TITLE, guide="00000nas a2200000 i 4500", family=MARC21)


def is_stamped_by(save):
    before = f"{timezone.localtime():%Y%m%d%H%M%S}"
    marc = save().marc
    (stamp,) = marc.tagged("005")
    assert [zone.tag for zone in marc.zones[:2]] == ["001", "005"]
    return before <= stamp.value <= f"{timezone.localtime():%Y%m%d%H%M%S}.9" and len(stamp.value) == 16


@pytest.mark.parametrize("lines", [[f"005 {OLD}"], []])
def test_an_edit_writes_it(lines):
    stored = store(review(*lines), imported=True)
    assert stored.marc.zones == review(*lines).zones
    assert is_stamped_by(lambda: edit(stored, "500 ## $a Note"))


def test_a_new_record_has_one():
    assert is_stamped_by(lambda: store(review()))


def test_saving_no_change_leaves_it():
    assert edit(store(review(f"005 {OLD}"), imported=True), TITLE).marc.first("005").value == OLD


def test_intermarc_has_none():
    assert edit(store(serial()), "300 ## $a Note").marc.first("005") is None
