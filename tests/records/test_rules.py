"""The editor and the API are refused the same things, by the saving service."""

import pytest
from django.db import connection

from catalog.exchange.text.lines import record_text
from catalog.links import copying
from catalog.records.saving import HasErrors, SaveRefused, save_record, update_record
from tests.editor.worksheet.conftest import desk_of, edit  # noqa: F401
from tests.sample_records import authority, zone
from tests.stored import HEADING, fresh, serial, store, store_authority, store_linked

pytestmark = pytest.mark.usefixtures("tables")


def test_no_function_turns_a_record_into_an_authority():
    stored, other = store(serial()), authority("11111111", HEADING)
    with pytest.raises(SaveRefused, match="changer de format"):
        save_record(other, author=None, stored=stored)
    with pytest.raises(SaveRefused, match="changer de format"):
        update_record(stored, other, author=None, base_version=1)
    assert (fresh(stored).version, fresh(stored).is_authority) == (1, False)


def test_an_authority_pasted_over_a_periodical_is_refused_and_the_draft_kept(edit):  # noqa: F811
    stored = store(serial())
    desk = edit(stored)
    desk.text(record_text(authority("11111111", HEADING)))
    assert desk.save() is None
    assert "changer de format" in desk.refusals
    assert "Buda musique" in desk.text()
    assert not fresh(stored).is_authority


def test_only_new_errors_are_refused():
    faulty = "753 1# $a Titre $b Complément"
    with pytest.raises(HasErrors) as refusal:
        save_record(serial(faulty), author=None)
    assert [error.code for error in refusal.value.errors] == ["subfieldNeedsIndicator"]
    stored = store(serial(faulty), imported=True)
    assert save_record(serial(faulty, title="Autre"), author=None, stored=stored).title == "Autre"


def test_a_record_that_no_file_could_carry_is_refused():
    marc = serial()
    with pytest.raises(SaveRefused, match="5000 zones"):
        save_record(marc._replace(zones=marc.zones + (zone("300 ## $a Note"),) * 5_000), author=None)


def test_linked_records_are_counted_once_the_save_has_let_go_of_the_database(edit, monkeypatch):  # noqa: F811
    desk = edit(store_authority()).type("110", "a", "Buda records")
    store_linked(60)
    depths, following = set(), copying.following
    monkeypatch.setattr(
        copying, "following", lambda *given: depths.add(len(connection.atomic_blocks)) or following(*given)
    )
    assert desk.save() is None
    assert "60 notices liées" in desk.dialog.text_content()
    assert depths == {len(connection.atomic_blocks)}
