import pytest

from catalog.definitions.registry import current_formats
from catalog.models import Link, Record, Revision, SearchEntry
from catalog.records.checking import check
from catalog.records.examples import add_examples, remove_examples
from tests.stored import edit, fresh, serial, store

pytestmark = pytest.mark.usefixtures("tables")


def test_the_examples_are_marked_and_have_no_finding():
    examples = add_examples(None)
    assert {"550", "730", "753"} <= {zone.tag for each in examples for zone in each.marc.zones}
    for example in examples:
        assert fresh(example).is_example
        assert check(example.marc, example.mode, current_formats()) == []


def test_adding_them_twice_adds_nothing():
    add_examples(None)
    assert add_examples(None) == []


def test_removing_them_leaves_only_ones_own_records():
    own, examples = store(serial()), add_examples(None)
    assert remove_examples(None) == (len(examples), 0, [])
    assert list(Record.objects.all()) == [own]
    assert (Revision.objects.count(), SearchEntry.objects.count(), Link.objects.count()) == (1, 1, 0)


def test_work_done_on_an_example_is_not_lost():
    publisher, *_others, last = examples = add_examples(None)
    edit(last, "300 ## $a Ma note")
    store(serial(f"730 ## $3 {publisher.number} $4 3250"))
    assert remove_examples(None) == (len(examples) - 2, 1, [publisher])
    assert Record.objects.binned().get().marc.first("300").first("a") == "Ma note"
