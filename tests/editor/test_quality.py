from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from catalog.marc.record import Zone
from catalog.models import Survey
from catalog.quality.surveys import run_survey
from catalog.records.bin import bin_record
from catalog.records.saving import create_records
from tests.stored import edit, serial, store

UNTITLED = "753 1# $d 1990"


@pytest.fixture(autouse=True)
def _signed_in(client, tables, cataloguer):
    client.force_login(cataloguer)


@pytest.fixture
def surveyed(client, django_capture_on_commit_callbacks):
    def survey(**parameters):
        with django_capture_on_commit_callbacks(execute=True):
            client.post("/quality/refresh/")
        return client.get("/quality/", parameters).context

    return survey


def counts(entries):
    return [(each.group.code, each.group.tag, each.group.finding_count, each.group.record_count) for each in entries]


def test_findings_are_counted_by_rule_and_zone(surveyed):
    store(serial(UNTITLED, UNTITLED), imported=True)
    store(serial(UNTITLED, "753 1# $a Titre $b Lieu"), imported=True)
    store(serial())
    bin_record(store(serial(UNTITLED), imported=True), author=None, base_version=1)
    page = surveyed()
    assert (page["record_count"], page["totals"][0].record_count) == (3, 2)
    assert counts(page["pairs"]) == [("missingSubfield", "753", 3, 2), ("subfieldNeedsIndicator", "753", 1, 1)]
    assert counts(page["by_zone"]) == [(None, "753", 4, 2)]
    assert [entry.share for entry in page["by_rule"]] == ["100.0%", "50.0%"]


def test_a_figure_opens_its_records_as_they_are_now(client, surveyed):
    corrected, faulty = (store(serial(UNTITLED, title=title), imported=True) for title in ("Une", "<b>Deux</b>"))
    address = surveyed()["pairs"][0].url
    edit(corrected, "753 1# $a Titre")
    response = client.get(address)
    assert [(row["record"], len(row["findings"])) for row in response.context["rows"]] == [(corrected, 0), (faulty, 1)]
    assert "&lt;b&gt;Deux" in response.text
    assert client.get("/quality/").context["outdated"]
    assert surveyed()["pairs"][0].group.record_count == 1
    assert Survey.objects.count() == 1


def test_any_tag_can_be_counted_and_opened(client, surveyed):
    marc = serial()
    store(marc._replace(zones=(*marc.zones, Zone("9\x00/", "  ", (("a", "x"),)))), imported=True)
    [entry] = [each for each in surveyed(severity="warning")["pairs"] if each.group.code == "undefinedField"]
    assert len(client.get(entry.url).context["rows"]) == 1


def test_the_pages_read_no_more_for_a_larger_catalogue(client, surveyed):
    def queries(count):
        create_records([serial(UNTITLED)] * count, author=None)
        address = surveyed()["pairs"][0].url
        with CaptureQueriesContext(connection) as captured:
            client.get("/quality/")
            client.get(address)
        return len(captured)

    assert queries(2) == queries(120)


def test_one_survey_runs_at_a_time_and_a_dead_one_is_replaced(client, surveyed):
    stuck = Survey.objects.create()
    assert surveyed()["running"] == stuck
    assert "<progress" in client.get("/quality/progress/").text
    Survey.objects.update(active_at=timezone.now() - timedelta(hours=1))
    assert surveyed()["survey"].finished_at
    run_survey(stuck.pk)
    assert Survey.objects.count() == 1
    assert client.get("/quality/progress/").headers["HX-Refresh"] == "true"


def test_a_reader_sees_the_survey_but_starts_none(client, reader):
    client.force_login(reader)
    assert "hx-post" not in client.get("/quality/").text
    assert client.post("/quality/refresh/").status_code == 403
