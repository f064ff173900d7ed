import pytest

from catalog.exchange.text.lines import zone_line
from catalog.exports.exporting import Export
from catalog.exports.outgoing import outgoing
from catalog.marc.record import Zone
from catalog.models import Record
from catalog.records.saving import create_records
from tests.sample_records import record

pytestmark = pytest.mark.usefixtures("tables")

BOOK, PART, BODY = "00000n0 m 2200000   45a ", "00000n0 d92200000   45a ", "00000n0 ac2200000   45  "
HOST = record(
    "001 LOCAL80000001",
    "008 150827s#2015#################deger#####b##001#",
    "245 1# $a Die |Alpen $i Tirol",
    "260 ## $a Wien $c Holder $d 2015",
    guide=BOOK,
)
ANALYTIC = record("001 LOCAL800000010010000", "245 1# $a Gipfel", "710 ## $3 90000001 $a Club", guide=PART)
CLUB = record("001 LOCAL90000001", "110 ## $a Club", guide=BODY)


def stored(*marcs):
    return [each.record for each in create_records(marcs, author=None)]


def lines(conversion, *tags):
    return [zone_line(zone) for zone in conversion.record.zones if zone.tag in tags]


def test_an_analytic_takes_from_its_host_and_its_links_resolve(settings):
    settings.LIBRARY_CODE = "FR-123"
    records = stored(HOST, ANALYTIC, CLUB)
    host, part, club = outgoing(records, "marc21")
    assert lines(part, "003", "040", "710", "773") == [
        "003 FR-123",
        "040 ## $a FR-123 $b fre $c FR-123",
        "710 2# $a Club. $0 (FR-123)LOCAL90000001",
        "773 0# $t Die Alpen. Tirol. $d Wien : Holder, 2015 $w (FR-123)LOCAL80000001",
    ]
    assert [(each.record.first("003").value, each.record.identifier) for each in (host, club)] == [
        ("FR-123", "LOCAL80000001"),
        ("FR-123", "LOCAL90000001"),
    ]
    assert part.record.first("008").value == host.record.first("008").value
    (part,) = outgoing(records[1:2], "unimarc")
    assert lines(part, "101", "102", "712") == ["101 0# $a ger", "102 ## $a DE", "712 02 $3 LOCAL90000001 $a Club"]
    assert part.record.first("463").first("0") == "LOCAL80000001"


def test_a_local_link_that_leads_nowhere_is_reported():
    (part,) = outgoing(stored(ANALYTIC), "marc21")
    assert lines(part, "003", "710", "773") == ["710 2# $a Club."]
    assert ("710", "3", "90000001") in [(each.tag, each.subfield, each.value) for each in part.omissions]


@pytest.mark.parametrize("target", ["marc21", "unimarc"])
def test_005_is_the_last_change_in_the_catalogue(target):
    (host,) = stored(HOST)
    Record.objects.update(updated_at="2021-03-04T05:06:07.8+01:00")
    host.refresh_from_db()
    assert lines(*outgoing([host], target), "005") == ["005 20210304050607.8"]


def test_links_are_fetched_by_chunk(django_assert_max_num_queries):
    stored(HOST, CLUB, *[ANALYTIC] * 20)
    with django_assert_max_num_queries(4):
        b"".join(Export(Record.objects.all(), "iso2709", convert="marc21").content(lambda _loss: None))


def test_a_copy_of_the_guide_and_an_empty_zone_are_left_out_and_reported():
    stored(HOST._replace(zones=(Zone("000", value=BOOK), *HOST.zones, Zone("986", "  "))))
    losses = []
    text = b"".join(Export(Record.objects.all(), "marcxchange").content(losses.append)).decode()
    assert ['tag="000"' in text, 'tag="986"' in text, 'tag="245"' in text] == [False, False, True]
    assert [loss.omission.tag for loss in losses] == ["000", "986"]


@pytest.mark.parametrize(("target", "is_warned"), [("", True), ("unimarc", True), ("marc21", False)])
def test_marcxml_is_for_marc21_alone(target, is_warned):
    stored(HOST)
    export = Export(Record.objects.all(), "marcxml", convert=target)
    assert b"Wien" in b"".join(export.content(lambda _loss: None))
    assert bool(export.warning) == is_warned
