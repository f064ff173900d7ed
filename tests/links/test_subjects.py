import pytest

from catalog.definitions.registry import current_formats
from catalog.links.linking import linking_ids
from catalog.marc.corrections import corrected
from catalog.models import Record
from catalog.records.bin import bin_record
from catalog.records.checking import check
from catalog.records.refusals import SaveRefused
from catalog.work.queue import schedule
from tests.editor.worksheet.conftest import desk_of, new  # noqa: F401
from tests.editor.worksheet.conftest import edit as open_sheet  # noqa: F401
from tests.editor.worksheet.desk import texts
from tests.links.catalogue import held, held_authority, lines, rameau
from tests.stored import edit, fresh

pytestmark = pytest.mark.usefixtures("tables")

HEAD = "606 ## $3 11000001 $a Légendes"
PLACE, TOPIC = " $3 11000003 $y Bretagne $g France", " $3 11000002 $x Histoire"
NEW = -1


def findings(stored, tag):
    return [each for each in check(fresh(stored).marc, stored.mode, current_formats()) if each.tag == tag]


def pickers(desk, tag="606"):
    return desk.zone(tag).xpath(".//*[@data-code='3']/@data-box")


def test_a_subject_is_picked_part_by_part(new):  # noqa: F811
    rameau()
    desk = new().add("606").do("link", "606", "3", value="légendes")
    assert desk.outcome.get("data-focus").endswith(f"-b{NEW}")
    for words in ("bretagne", "histoire", "moyen"):
        desk.do("link", "606", box=NEW, value=words)
    assert "Moyen âge" in texts(desk.zone("606").xpath(".//textarea"))
    assert lines(desk.save(), "606") == [HEAD + PLACE + TOPIC + " $3 11000004 $z +* 0500......- 1500......+:Moyen âge:"]


def test_a_subdivision_moves_changes_and_goes_whole(open_sheet):  # noqa: F811
    rameau()
    desk = open_sheet(held("30000001", "Contes", HEAD + PLACE + TOPIC + " $n p. 4"))
    head, place, topic, _new = pickers(desk)
    assert desk.do("move-box", "606", box=topic, value="up").lines("606") == [HEAD + TOPIC + PLACE + " $n p. 4"]
    assert desk.do("move-box", "606", box=topic, value="up").lines("606") == [HEAD + TOPIC + PLACE + " $n p. 4"]
    assert "reste en tête" in desk.do("move-box", "606", box=head, value="down").refusals
    assert "vient de l’autorité" in desk.do("remove-box", "606", "g").refusals
    desk.do("link", "606", box=place, value="11000001")
    assert desk.lines("606") == [HEAD + TOPIC + " $3 11000001 $x Légendes $n p. 4"]
    assert desk.do("remove-box", "606", box=topic).lines("606") == [HEAD + " $3 11000001 $x Légendes $n p. 4"]


@pytest.mark.parametrize("has_authorities", [True, False])
def test_a_typed_subdivision_outlasts_the_linked_one_before_it(open_sheet, has_authorities):  # noqa: F811
    if has_authorities:
        rameau()
    desk = open_sheet(held("30000001", "Contes", f"{HEAD}{PLACE} $z 19e siècle"))
    place = pickers(desk)[1]
    assert desk.do("link", "606", box=place, value="19999999").lines("606") == [f"{HEAD} $3 19999999 $z 19e siècle"]
    desk.do("undo")
    assert desk.do("remove-box", "606", box=place).lines("606") == [f"{HEAD} $z 19e siècle"]


def test_a_subject_without_its_authorities_can_still_be_typed(open_sheet):  # noqa: F811
    desk = open_sheet(held("30000001", "Contes", HEAD + TOPIC))
    assert desk.type("606", "x", "Critique").lines("606") == [HEAD + " $3 11000002 $x Critique"]


def test_linking_a_typed_head_keeps_its_typed_subdivisions(open_sheet):  # noqa: F811
    rameau()
    desk = open_sheet(held("30000001", "Contes", "606 ## $a Legende $x Sources")).do("link", "606", value="11000001")
    assert (desk.lines("606"), desk.findings("warning").count("headingDiffers")) == ([HEAD + " $x Sources"], 0)
    assert "remplace « $a Legende »" in desk.notices


def test_the_picker_says_why_an_authority_does_not_fit(new):  # noqa: F811
    rameau()
    held_authority("12000001", "PEP", "100 ## $w .0..b..... $a Sand $m George", usage="1")
    held_authority("12000002", "PEP", "100 ## $w .0..b..... $a Merlin", usage="2")
    desk = new().add("606").add("600").add("700")
    assert "n’est pas de type RAM 166" in texts(desk.suggestions("authorities", "bretagne", "606"))[0]
    assert "ne s’emploie pas comme sujet" in desk.do("link", "600", value="12000001").refusals
    assert "que comme sujet" in desk.do("link", "700", value="12000002").refusals
    assert desk.do("link", "600", value="12000002").lines("600") == ["600 ## $3 12000002 $a Merlin"]


def test_a_subdivision_is_created_on_the_spot(new):  # noqa: F811
    rameau()
    desk = new().add("606").do("link", "606", value="11000001")
    offered = desk.suggestions("authorities", "Trégor", "606", box=NEW)
    assert [each.get("data-name") for each in offered if each.get("data-pick") == "new-authority"] == [
        "RAM 166",
        "RAM 167",
        "RAM 168",
    ]
    form = desk.do("new-authority", "606", box=NEW, value="Trégor", name="RAM 167").dialog.forms[0]
    desk.do("create-authority", "606", box=NEW, fields=dict(form.form_values()))
    created = Record.objects.get(title="Trégor")
    assert created.marc.first("167").first("a") == "Trégor"
    assert desk.lines("606") == [f"{HEAD} $3 {created.number} $y Trégor"]


@pytest.mark.parametrize(
    ("typed", "subfields"),
    [
        ("Sand, George (1804-1876)", {"a": "Sand", "m": "George", "d": "1804-1876"}),
        ("Colette (1873-1954)", {"a": "Colette", "d": "1873-1954"}),
        ("Dupont, Jean (peintre)", {"a": "Dupont, Jean (peintre)"}),
    ],
)
def test_a_new_person_is_split_into_name_and_dates(new, typed, subfields):  # noqa: F811
    form = new().add("700").do("new-authority", "700", value=typed).dialog.forms[0]
    values = {name.removeprefix("heading-"): value for name, value in form.form_values() if value}
    assert {code: values[code] for code in "amd" if code in values} == subfields


def test_a_changed_heading_reaches_only_its_own_part():
    authorities = rameau()
    book = held("30000001", "Contes", HEAD + PLACE + TOPIC + " $7 note", "607 ## $3 11000003 $a Bretagne $g France")
    edit(authorities["brittany"], "167 ## $w ....b..... $a Armorique")
    assert lines(book, "606", "607") == [
        HEAD + " $3 11000003 $y Armorique" + TOPIC + " $7 note",
        "607 ## $3 11000003 $a Armorique",
    ]
    assert fresh(book).version == 2


def test_a_renamed_author_reaches_names_subjects_and_the_subjects_of_works():
    person = held_authority("12000001", "PEP", "100 ## $w .0..b..... $a Sand $m G.")
    author = "100 ## $3 12000001 $w .0..b..... $a Sand $m G."
    held_authority("12000002", "TIC", author, "145 1# $w ....b.fre. $a Indiana")
    subjects = ["600 ## $3 12000001 $a Sand $m G.", "605 ## $3 12000002 $a Sand $m G. $t Indiana"]
    book = held("30000001", "Étude", f"{author} $4 0070", *subjects)
    edit(person, "100 ## $w .0..b..... $a Sand $m George")
    assert lines(book, "600", "605") == [line.replace("G.", "George") for line in subjects]
    assert lines(book, "100") == [f"{author} $4 0070".replace("G.", "George")]
    assert linking_ids(person).count() == 2


def test_an_authority_used_only_as_a_subdivision_cannot_be_deleted():
    place = rameau()["brittany"]
    held("30000001", "Contes", HEAD + PLACE)
    with pytest.raises(SaveRefused, match="1 notice l’utilise"):
        bin_record(place, author=None, base_version=1)


def test_no_authority_is_deleted_while_links_are_being_derived(no_worker):
    place = rameau()["brittany"]
    schedule("tables.follow_tables", "intermarc", None)
    with pytest.raises(SaveRefused, match="en cours de calcul"):
        bin_record(place, author=None, base_version=1)


def test_a_copy_that_differs_is_a_finding_with_a_fix():
    rameau()
    same = held("30000001", "Contes", "606 ## $3 11000001 $a  |Légendes." + PLACE)
    other = held("30000002", "Contes", HEAD + " $3 11000003 $y Armor" + TOPIC)
    (finding,) = findings(other, "606")
    assert (findings(same, "606"), finding.code, finding.subfield_index) == ([], "headingDiffers", 2)
    assert corrected(other.marc, finding).first("606").values("y") == ["Bretagne"]
    assert fresh(other).version == 1


def test_a_see_also_link_is_answered_with_the_reverse_indicator(open_sheet):  # noqa: F811
    former = held_authority("13000001", "ORG", "110 ## $w 20..b..... $a Ancien nom")
    later = held_authority("13000002", "ORG", "110 ## $w 20..b..... $a Nouveau nom")
    desk = open_sheet(former)
    assert not desk.zone("110").xpath(".//*[@class='picker']")
    desk.add("301 2#").do("link", "301", value="nouveau").save()
    assert lines(former, "301") == ["301 2# $3 13000002 $w 20..b..... $a Nouveau nom"]
    assert lines(later, "301") == ["301 1# $3 13000001 $w 20..b..... $a Ancien nom"]


def test_typed_subdivisions_outlast_a_copy_that_was_already_out_of_date():
    legends = rameau()["legends"]
    book = held(
        "30000001", "Contes", "606 ## $3 11000001 $a Legendes anciennes $x Sources $3 11000002 $x Hist. $z 1900"
    )
    assert [each.correction.zone.values("x") + each.correction.zone.values("z") for each in findings(book, "606")] == [
        ["Sources", "Hist.", "1900"],
        ["Sources", "Histoire", "1900"],
    ]
    edit(legends, "166 ## $w ....b..... $a Mythes")
    assert lines(book, "606") == ["606 ## $3 11000001 $a Mythes $x Sources $3 11000002 $x Hist. $z 1900"]


def test_a_heading_gains_and_loses_a_subdivision_of_its_own():
    legends = rameau()["legends"]
    book = held("30000001", "Contes", f"{HEAD} $x Sources $z 1900")
    edit(legends, "166 ## $w ....b..... $a Légendes $x Sources")
    assert lines(book, "606") == [f"{HEAD} $x Sources $z 1900"]
    edit(legends, "166 ## $w ....b..... $a Légendes")
    assert lines(book, "606") == [f"{HEAD} $z 1900"]


@pytest.mark.parametrize(("number", "head"), [("11000001", HEAD), ("11000002", "606 ## $3 11000002 $a Histoire")])
def test_picking_a_head_again_keeps_its_typed_subdivisions(open_sheet, number, head):  # noqa: F811
    rameau()
    desk = open_sheet(held("30000001", "Contes", f"{HEAD} $z 1968 $g Journées de mai"))
    assert desk.do("link", "606", value=number).lines("606") == [f"{head} $z 1968 $g Journées de mai"]


def test_a_dewey_number_created_on_the_spot_reaches_the_zone(new):  # noqa: F811
    desk = new().add("676")
    fields = dict(desk.do("new-authority", "676", value="843.7").dialog.forms[0].form_values())
    desk.do("create-authority", "676", fields=fields | {"heading-a": "Roman français"})
    assert desk.lines("676") == ["676 ## $3 90000001 $i 843.7"]


def test_a_see_also_link_keeps_an_anonymous_work_in_its_title_subfield():
    work = held_authority("12000001", "TIC", "145 0# $w ....b..... $a Rituel")
    heading = "145 0# $w ....b..... $a Baptême"
    other = held_authority("12000002", "TIC", heading, "301 ## $3 12000001 $w ....b..... $t Rituel")
    edit(work, "145 0# $w ....b..... $a Rituel romain")
    assert lines(other, "301") == ["301 ## $3 12000001 $w ....b..... $t Rituel romain"]
