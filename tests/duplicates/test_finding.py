import pytest

from catalog.definitions.registry import current_formats
from catalog.duplicates.finding import HEADING, NUMBER, TITLE, report
from catalog.marc.links.numbers import part_identifier, part_rank
from catalog.records.identifiers import with_identifier
from tests.editor.worksheet.conftest import desk_of, edit, new  # noqa: F401
from tests.editor.worksheet.desk import Desk, texts
from tests.links.catalogue import described, held, held_authority
from tests.stored import store

pytestmark = pytest.mark.usefixtures("tables")


def groups(by):
    found, after = [], ""
    while after is not None:
        page = report(by, after, current_formats())
        found, after = found + [[each.number for each in group.records] for group in page.groups], page.last
    return found


def book(number, *lines, title="Contes"):
    return held(number, title, *lines, kind="MON")


def twins(desk):
    return desk.page.xpath("//*[contains(@class, 'twin')]/a/@href")


def test_an_isbn_is_recognised_while_typing_in_either_length(new):  # noqa: F811
    stored = book("30000001", "020 ## $a 2-07-036822-X")
    desk = new(record_type="MON").add("020")
    assert twins(desk.type("020", "a", "978-2-07-036822-8")) == [stored.get_absolute_url()]
    assert twins(desk.type("020", "a", "978-2-07-036823-5")) == []


def test_a_heading_is_recognised_while_typing_but_not_as_its_own_twin(edit):  # noqa: F811
    first = held_authority("13000001", "ORG", "110 ## $w 20..b..... $a Éditions du Seuil")
    desk = edit(held_authority("13000002", "ORG", "110 ## $w 20..b..... $a Seuil"))
    assert twins(desk) == []
    assert twins(desk.type("110", "a", "editions du seuil")) == [first.get_absolute_url()]


def test_the_report_lists_what_is_alike_and_nothing_else():
    for number, kind, heading in [("1", "ORG", "110"), ("2", "ORG", "110"), ("3", "PEP", "100")]:
        held_authority(f"1300000{number}", kind, f"{heading} ## $w 20..b..... $a Plon")
    book("30000001", "020 ## $a 2-07-036822-X", "020 ## $a 9782070368235", title="Un")
    book("30000002", "020 ## $a 9782070368228", "020 ## $a 9782070368235", title="Deux")
    for number, imprint in [("3", "Plon"), ("4", "Plon."), ("5", "Seuil")]:
        book(f"3000000{number}", f"260 #1 $c {imprint}")
    book("30000006", "020 ## $a 9782070368242", title="Récits")
    book("30000007", "020 ## $a 9782070368259", title="Récits")
    assert groups(HEADING) == [["13000001", "13000002"]]
    assert groups(NUMBER) == [["30000001", "30000002"]]
    assert groups(TITLE) == [["30000003", "30000004"]]


def test_the_report_leaves_out_a_set_and_its_volumes():
    of_set = "020 ## $a 9782070368259 $b éd. complète"
    held("30000001", "Ensemble", of_set, kind="ENS")
    for number, own in [("2", "9782070368228"), ("3", "9782070368235"), ("4", "2-07-036822-X")]:
        book(f"3000000{number}", f"020 ## $a {own}", of_set, title=f"Tome {number}")
    assert groups(NUMBER) == [["30000002", "30000004"]]


def test_analytics_of_one_title_are_alike_only_if_nothing_tells_them_apart():
    for rank, take in enumerate(["1", "2", "2"], 1):
        marc = described("", "Blues", f"300 ## $a Prise {take}", kind="ANL")
        store(with_identifier(marc, part_identifier("FRBNF30000001", rank)), imported=True)
    (group,) = report(TITLE, "", current_formats()).groups
    assert [part_rank(each.identifier) for each in group.records] == [2, 3]


def test_the_report_goes_on_from_page_to_page():
    for rank in range(50):
        book(str(30000000 + rank), f"020 ## $a 97820703{rank // 2:04d}0", title=f"Titre {rank // 2}")
    assert (len(groups(NUMBER)), len(groups(TITLE))) == (25, 25)


def test_a_copy_leaves_out_standard_numbers_and_says_so(client, cataloguer):
    stored = book("30000001", "017 ## $o OCoLC $a 1", "020 ## $a 2-07-036822-X", "300 ## $a Note")
    client.force_login(cataloguer)
    desk = Desk(client, client.post(f"{stored.get_absolute_url()}duplicate/").url)
    assert desk.lines("017", "020", "300") == ["300 ## $a Note"]
    assert any("017, 020" in each for each in texts(desk.page.find_class("alert")))


def test_authorities_with_no_heading_are_not_alike():
    for number in ("15000001", "15000002"):
        held_authority(number, "GEO")
    assert report(HEADING, "", current_formats()).groups == []
