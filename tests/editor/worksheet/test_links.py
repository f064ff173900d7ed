import pytest

from catalog.models import Record
from tests.editor.worksheet.desk import lines_of, texts
from tests.stored import LINK, NUMBER, serial, store, store_authority, store_linked

OTHER = "11111111"
PARALLEL = ["110 ## $w 21..b.fre. $a Académie", "110 ## $w 90..barus. $a Akademiâ", "110 ## $w 90..c.rus. $a Академия"]


def link(desk, number=NUMBER):
    return desk.do("link", "730", value=number)


def test_a_new_730_asks_for_an_authority_and_a_function(new):
    desk = new().add("730")
    assert (desk.codes("730"), desk.input("730", "4").value) == ("34", "3250")
    assert "Vient de l’autorité" in desk.do("add-box", "730", value="a").refusals
    assert desk.do("add-box", "730", value="7").codes("730") == "347"
    assert desk.type("730", "4", "imprimeur-libraire").input("730", "4").value == "3260"
    assert "invalidLength" in desk.type("730", "4", "32").findings()


@pytest.mark.parametrize("query", ["buda mus", "disques", NUMBER])
def test_the_picker_finds_headings_variants_and_numbers(new, query):
    store_authority("110 ## $w 20..b..... $a Buda musique", "410 ## $w ....b..... $a Disques Buda")
    desk = new().add("730")
    assert desk.suggestions("authorities", query, "730")[0].get("data-value") == NUMBER
    assert link(desk, query).lines("730") == [LINK]


def test_words_that_several_authorities_answer_to_link_none(new):
    store_authority()
    store_authority("110 ## $w 20..b..... $a Buda records", number=OTHER)
    desk = link(new().add("730"), "buda")
    assert desk.refusals
    assert desk.lines("730") == ["730 ## $4 3250"]


def test_fault_09_the_heading_keeps_its_order_and_the_record_its_own_subfields(edit):
    store_authority()
    store_authority("110 ## $w 20..b..... $a France $b Ministère $c Paris $b Service", number=OTHER)
    desk = link(edit(store(serial(f"{LINK} $4 3260 $7 succursale"))), OTHER)
    assert lines_of(desk.save(), "730") == [
        f"730 ## $3 {OTHER} $w 20..b..... $a France $b Ministère $c Paris $b Service $4 3250 $4 3260 $7 succursale"
    ]


def test_transferred_data_is_read_only(new):
    store_authority()
    desk = link(new().add("730"))
    assert all("readonly" in desk.input("730", field).attrib for field in ("a", "w", "i2"))
    assert desk.type("730", "a", "Autre").refusals
    assert desk.type("730", "w", "c", position="04").refusals
    assert desk.do("remove-box", "730", "a").refusals
    assert desk.do("move-box", "730", "a", value="up").refusals
    assert desk.lines("730") == [LINK]


def test_a_general_reference_cannot_be_linked_and_points_to_550(new):
    store_authority(guide="00000n11ac2200000   45  ")
    desk = new().add("730")
    assert "550" in texts(desk.suggestions("authorities", "buda", "730")[0].find_class("obstacle"))[0]
    assert "Renvoi général" in link(desk).refusals


def test_what_a_congress_heading_leaves_out_is_reported(new):
    store_authority("110 ## $w 20..b..... $a Congrès $i 3 $d 1990")
    assert link(new().add("730")).findings("warning") == ["headingIncomplete"]


def test_an_unknown_number_waits_without_the_old_heading(new):
    store_authority()
    desk = link(link(new().add("730")), OTHER)
    assert (desk.lines("730"), desk.findings("warning")) == ([f"730 ## $3 {OTHER} $4 3250"], ["unknownAuthority"])
    store_authority("110 ## $w 20..b..... $a Ocora", number=OTHER)
    assert desk.do("look").fix("headingDiffers").lines("730") == [f"730 ## $3 {OTHER} $w 20..b..... $a Ocora $4 3250"]


def test_relinking_points_out_the_old_entity_s_other_number(edit):
    store_authority(number=OTHER)
    desk = link(edit(store(serial(f"730 ## $3 {NUMBER} $1 ISNI0001 $a Ancien $4 3250"), imported=True)), OTHER)
    assert "$1 ISNI0001" in desk.notices


def test_the_display_option_chooses_among_parallel_headings(new):
    store_authority(*PARALLEL)

    def heading(desk):
        return desk.input("730", "a").text

    assert heading(link(new().add("730")).set("heading_display", "original")) == "Académie"
    desk = link(new(title="Вестник").add("730"))
    assert heading(desk) == "Akademiâ"
    assert heading(desk.set("heading_display", "original")) == "Академия"
    assert desk.save().heading_display == "original"


def test_an_authority_is_created_on_the_spot(new):
    desk = new().add("730").do("new-authority", "730", value="Éditions du Lot")
    fields = creation_fields(desk)
    desk.do("create-authority", "730", fields=fields | {"heading-a": "", "heading-c": "Cahors"})
    assert desk.dialog.find_class("error")
    assert desk.dialog.get_element_by_id("heading-c").text == "Cahors"
    assert not Record.objects.exists()
    desk.do("create-authority", "730", fields=fields | {"heading-c": "Cahors", "heading-w-p06-08": "français"})
    created = Record.objects.get()
    assert (created.record_type, created.number[0], len(created.number)) == ("ORG", "9", 8)
    assert desk.lines("730") == [f"730 ## $3 {created.number} $w 20..b.fre. $a Éditions du Lot $c Cahors $4 3250"]


def creation_fields(desk):
    return dict(desk.dialog.xpath(".//form")[0].form_values())


def test_a_new_authority_has_labels_and_the_script_of_its_name(new):
    desk = new().add("730").do("new-authority", "730", value="Наука")
    assert "$c Lieu" in texts(desk.dialog.xpath(".//label"))
    desk.do("create-authority", "730", fields=creation_fields(desk))
    assert desk.lines("730") == ["730 ## $3 90000001 $w 20..c..... $a Наука $4 3250"]


def test_a_name_changed_to_another_script_is_queried_once(new):
    desk = new().add("730").do("new-authority", "730", value="Nauka")
    desk.do("create-authority", "730", fields=creation_fields(desk) | {"heading-a": "Наука"})
    assert "écriture codée" in desk.dialog.text_content()
    assert not Record.objects.exists()
    desk.do("create-authority", "730", fields=creation_fields(desk))
    assert Record.objects.get().title == "Наука"


@pytest.mark.parametrize("name", ["academie", "Академия"])
def test_a_heading_that_exists_is_offered_before_it_is_created_again(new, name):
    store_authority(*PARALLEL)
    desk = new().add("730").do("new-authority", "730", value=name)
    desk.do("create-authority", "730", fields=creation_fields(desk))
    assert desk.dialog.xpath(".//button[@data-action='link-and-close']/@data-value") == [NUMBER]
    assert Record.objects.count() == 1
    desk.do("create-authority", "730", fields=creation_fields(desk))
    assert Record.objects.count() == 2


def test_the_number_of_an_authority_of_another_type_is_shown_with_the_reason(new):
    store_authority("100 #5 $w .0..b..... $a Bach $e famille", guide="00000n1 ap2200000   45  ")
    [offered] = texts(new().add("730").suggestions("authorities", NUMBER, "730"))
    assert "Bach" in offered and "pas de type ORG" in offered


def test_a_heading_that_differs_is_quoted_in_the_script_of_the_zone(edit):
    store_authority(*PARALLEL)
    stored = store(serial(f"730 ## $3 {NUMBER} $w 90..c.rus. $a Старое имя $4 3250"), imported=True)
    assert "Академия" in edit(stored).page.get_element_by_id("summary").text_content()


def test_a_person_zone_links_the_same_way(new):
    store_authority("100 #5 $w .0..b..... $a Bach $e famille", guide="00000n1 ap2200000   45  ")
    desk = new(record_type="MON").add("700").do("link", "700", value="bach").type("700", "4", "0070")
    assert desk.lines("700") == [f"700 #5 $3 {NUMBER} $w .0..b..... $a Bach $e famille $4 0070"]
    assert "pas de type ORG" in link(desk.add("730")).refusals


def test_fault_24_a_heading_change_is_counted_and_confirmed_and_a_note_touches_nothing(edit):
    authority, linked = store_authority(), store_linked(3)
    assert edit(authority).add("300 ## $a Note").save()
    desk = edit(authority).type("110", "a", "Buda records")
    assert desk.save() is None
    assert "3 notices liées" in desk.dialog.text_content()
    assert [each.version for each in Record.objects.filter(is_authority=False)] == [1, 1, 1]
    assert desk.save(confirmed="1")
    assert all("Buda records" in lines_of(each, "730")[0] for each in linked)


def test_an_authority_is_fetched_from_the_bnf_in_the_picker(new, sru_server):
    desk = new().add("730")
    assert "search-bnf" in [each.get("data-pick") for each in desk.suggestions("authorities", "bibliothèque", "730")]
    hit = desk.suggestions("authorities", "bibliothèque", "730", start=1)[0]
    desk.do(hit.get("data-pick"), "730", value=hit.get("data-value"))
    assert Record.objects.get().number == hit.get("data-value")
    assert "$a Biblioth" in desk.lines("730")[0]
    sru_server.stop()
    assert desk.suggestions("authorities", "bibliothèque", "730", start=1)[0].find_class("obstacle")
    assert desk.do("link-bnf", "730", value=OTHER).refusals
