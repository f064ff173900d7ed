import pytest

from catalog.definitions.registry import current_formats
from catalog.links.linking import linking_ids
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


def test_every_link_of_an_example_leads_to_another():
    examples = add_examples(None)
    assert set(Link.objects.values_list("number", flat=True)) <= {each.number for each in examples}
    assert {each.document_type for each in examples} >= {"IMP", "SON", "CP", "MUS"}
    titled = {each.title: each for each in examples}
    assert linking_ids(titled["Mémoires du fleuve"]).count() == 3
    assert [zone.indicators for zone in titled["Garonne d’hier"].marc.tagged("780")] == [" 4", " 4"]


def test_a_series_that_ones_own_volume_has_joined_stays_with_its_publisher():
    publisher, *_others = examples = add_examples(None)
    series = next(each for each in examples if each.title == "Mémoires du fleuve")
    own = store(serial(f"410 ## $3 {series.number}"))
    assert remove_examples(None) == (len(examples) - 2, 0, [publisher, series])
    assert set(Record.objects.all()) == {own, publisher, series}
