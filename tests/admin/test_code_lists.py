from dataclasses import replace

import pytest

from catalog.definitions.registry import current_formats
from catalog.marc.tables.definitions import CodeListTable, CodeRow
from tests.stored import LINK, serial, store

LIST = {"model": "codelist"}


def lists():
    return current_formats()["intermarc"].code_lists


def test_no_shipped_list_would_be_refused(admin):
    for base in lists().values():
        assert admin.review(base, replace(base, label="Autre nom"), **LIST).refusals == []


def test_a_code_keeps_its_blanks_and_its_place_and_can_be_undone(admin):
    base = lists()["languages"]
    wanted = replace(base, codes=(CodeRow(code=" ? ", label="Nouveau"), *base.codes))
    admin.save(base, wanted, **LIST)
    assert lists()["languages"] == wanted
    admin.undo()
    assert lists()["languages"] == base


@pytest.mark.parametrize("label", ["Fonds spéciaux", "Фонды"])
def test_a_new_list_is_named_after_its_label(admin, label):
    wanted = CodeListTable(name="", label=label, codes=(CodeRow(code="a", label="Ancien"),))
    admin.save(None, wanted, **LIST)
    [created] = [table for table in lists().values() if table.label == label]
    assert label in admin.client.get("/admin/catalog/codelist/").text
    assert "existe déjà" in admin.review(None, wanted, **LIST).refusals[0]
    admin.save(created, None, **LIST)
    assert created.name not in lists()


def test_a_list_in_use_cannot_be_deleted(admin):
    assert any("730" in reason for reason in admin.review(lists()["distributor-functions"], None, **LIST).refusals)


def test_a_code_given_twice_is_refused(admin):
    base = lists()["scripts"]
    assert "plusieurs fois" in admin.review(base, replace(base, codes=base.codes * 2), **LIST).refusals[0]


def test_closing_a_list_says_which_records_it_puts_in_error(admin):
    store(serial(LINK.replace("3250", "9999"), title="Hors liste"))
    store(serial(LINK, title="Dans la liste"))
    base = lists()["distributor-functions"]
    assert admin.affected(base, replace(base, partial=False), **LIST) == ["Hors liste"]
