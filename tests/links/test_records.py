import re

import lxml.html
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from catalog.definitions.registry import current_formats
from catalog.exchange import read_bytes
from catalog.marc.links.numbers import part_identifier
from catalog.models import Record
from catalog.records.bin import bin_record
from catalog.records.checking import check, check_many
from catalog.records.reciprocals import answered_notices
from catalog.records.saving import create_records, save_record
from editor.records.diagram import HEIGHT, WIDTH
from tests.editor.worksheet.conftest import desk_of, new  # noqa: F401
from tests.editor.worksheet.conftest import edit as open_sheet  # noqa: F401
from tests.editor.worksheet.desk import Desk, texts
from tests.links.catalogue import DATES, described, held, lines
from tests.stored import fresh, store, with_zone

pytestmark = pytest.mark.usefixtures("tables")

ISSN = "022 1# $a 0395-2037"
KEY_TITLE = "222 1# $a Le |Phare $b Brest"
COPY = "$3 30000001 $t Le |Phare (Brest) $x 0395-2037"
LINK_CODES = {"copyDiffers", "wrongTargetType", "linkNotNumber", "missingReciprocal", "selfLink", "circularLink"}
LINK_CODES |= {"reciprocalDiffers"}


@pytest.fixture
def client(client, cataloguer):
    client.force_login(cataloguer)
    return client


@pytest.fixture
def former():
    return held("30000001", "Le |Phare", ISSN, KEY_TITLE, "255 2# $a n° 1 (1991)", "753 1# $a Le Fanal")


def page_of(client, stored, query=""):
    return lxml.html.fromstring(client.get(stored.get_absolute_url() + query).text)


def link_codes(stored):
    return [each.code for each in check(fresh(stored).marc, stored.mode, current_formats()) if each.code in LINK_CODES]


def resave(stored, marc, **options):
    return save_record(marc, author=None, stored=fresh(stored), **options)


@pytest.mark.parametrize("query", ["phare", "0395-2037", "03952037", "30000001"])
def test_a_record_is_picked_by_title_issn_or_number(new, former, query):  # noqa: F811
    held("30000002", "Le |Phare", kind="MON")
    desk = new().add("780")
    assert texts(desk.suggestions("authorities", query, "780"))[0].endswith("1991- · 0395-2037")
    assert desk.do("link", "780", value=query).lines("780") == [f"780 #0 {COPY}"]
    assert "missingReciprocal" not in desk.findings("warning")


def test_a_link_back_is_added_changed_and_removed_with_its_link(new, open_sheet, former):  # noqa: F811
    later = new("La Vigie").add("780").do("link", "780", value="phare").save()
    assert lines(former, "785") == [f"785 #0 $3 {later.number} $t La Vigie"]
    open_sheet(later).type("780", "i2", "4").save()
    assert lines(former, "785") == [f"785 #8 $3 {later.number} $t La Vigie"]
    open_sheet(later).do("remove-zone", "780").save()
    assert lines(former, "785") == []
    assert list(former.revisions.order_by("version").values_list("reason", flat=True)) == ["imported", *["link"] * 3]


def test_a_link_back_is_not_doubled():
    former = held("30000001", "Le Phare", "785 #0 $3 30000002 $t La Vigie")
    later = held("30000002", "La Vigie")
    assert link_codes(former) == ["missingReciprocal"]
    resave(later, with_zone(later.marc, "780 #0 $3 30000001"), follow_links=True)
    assert (lines(later, "780"), fresh(former).version) == (["780 #0 $3 30000001 $t Le Phare"], 1)


@pytest.mark.parametrize(
    ("typed", "has"),
    [
        ("785 #0 $t La |vigie. $d 2001-", ["785 #0 $3 30000002 $t La |vigie. $d 2001-"]),
        ("785 #0 $x 0395-2037", ["785 #0 $3 30000002 $x 0395-2037"]),
        (
            "785 #0 $t La Vigie $x 1271-6170",
            ["785 #0 $t La Vigie $x 1271-6170", "785 #0 $3 30000002 $t La Vigie $x 0395-2037"],
        ),
    ],
)
def test_a_link_back_that_was_typed_gets_the_number_if_it_names_that_title(typed, has):
    former, later = held("30000001", "Le Phare", typed), held("30000002", "La Vigie", ISSN)
    resave(later, with_zone(later.marc, "780 #0 $3 30000001"), follow_links=True)
    assert lines(former, "785") == has


def test_two_ends_that_contradict_each_other_are_flagged_and_either_can_be_mended(client):
    former = held("30000001", "Le Phare", "785 #4 $3 30000002 $t La Vigie")
    later = held("30000002", "La Vigie", "780 #0 $3 30000001 $t Le Phare $d 1991-")
    assert link_codes(former) == link_codes(later) == ["reciprocalDiffers"]
    page = page_of(client, former)
    assert "« 780 Suite de »" in page.text_content()
    (address,) = page.xpath("//button[. = 'Corriger le lien inverse']/@formaction")
    assert "Il était : 780 #0" in client.post(address, follow=True).text
    assert (lines(later, "780"), link_codes(former)) == (["780 #5 $3 30000001 $t Le Phare $d 1991-"], [])


def test_restoring_a_version_first_shows_the_link_back_that_it_removes(client, former):
    later = held("30000002", "La Vigie")
    resave(later, with_zone(later.marc, "780 #0 $3 30000001"), follow_links=True)
    page = page_of(client, later, "history/1/")
    assert [each[:6] for each in texts(page.find_class("change-line"))[-2:]] == ["780 #0", "785 #0"]
    (form,) = page.xpath("//form[contains(@action, 'restore')]")
    assert "retiré de « Le Phare », qui le garde dans son historique : 785 #0 $3 30000002 $t La Vigie" in (
        client.post(form.action, dict(form.fields), follow=True).text
    )


def test_a_copy_starts_without_the_links_that_would_be_answered(client, former):
    later = held("30000002", "La Vigie", f"780 #0 {COPY}", "410 ## $3 39999999 $t Collection")
    desk = Desk(client, client.post(f"{later.get_absolute_url()}duplicate/").url)
    assert any(each.endswith("ne sont pas repris : 780.") for each in texts(desk.page.find_class("alert")))
    assert (lines(desk.save(), "410", "780"), fresh(former).version) == (["410 ## $3 39999999 $t Collection"], 1)


@pytest.mark.parametrize(("had", "kept"), [([], " $x 0395-2037"), ([ISSN], "")])
def test_a_link_loses_its_issn_only_if_the_target_gave_it(had, kept):
    series = held("30000001", "Pavillons", *had, kind="COL")
    volume = held("30000002", "Roman", "410 ## $3 30000001 $t Pavillons $x 0395-2037 $v 3", kind="MON")
    assert link_codes(volume) == []
    resave(series, described("30000001", "Pavillons poche", kind="COL"), follow_links=True)
    assert lines(volume, "410") == [f"410 ## $3 30000001 $t Pavillons poche{kept} $v 3"]


def test_a_link_is_listed_under_the_title_that_it_quotes(client):
    held("30000001", "Revue des lettres $i Julien Gracq", kind="COL")
    volume = held("30000002", "Roman", "410 ## $3 30000001", kind="MON")
    assert texts(page_of(client, volume).xpath("//*[@id='links']//li")) == ["410 Revue des lettres. Julien Gracq"]


def test_a_target_in_the_bin_is_called_so_and_is_not_fetched(client, sru_server, corpus):
    number = next(iter(read_bytes((corpus / "sru-periodiques.xml").read_bytes()))).record.identifier[5:13]
    binned = held(number, "Travail local")
    later = held("30000002", "La Vigie", f"780 #0 $3 {number} $t Travail local $x 0395-2037")
    bin_record(binned, author=None, base_version=1)
    page = page_of(client, later)
    assert texts(page.xpath("//*[@id='links']//li"))[1:] == ["Dans la corbeille : Travail local"]
    assert "Travail local (Dans la corbeille · 0395-2037)" in texts(page.xpath("//*[@id='titles']//li"))[0]
    assert "est dans la corbeille" in client.post(f"/bnf/targets-of/{later.pk}/", follow=True).text
    assert Record.objects.count() == 2


def test_a_split_title_can_be_closed_and_its_open_dates_are_pointed_out(client):
    held("30000001", "Le Phare", "260 #1 $a Brest $d 1991-")
    (form,) = page_of(client, held("30000002", "La Vigie", "780 #1 $3 30000001")).find_class("closing")
    answer = client.post(form.action, {**form.fields, "year": "2025", "last_issue": ""}, follow=True).text
    assert "Ces dates restent ouvertes dans sa notice : 260 $d 1991-." in answer


def test_no_arrow_passes_behind_a_title(client):
    successors = {1: [3], 2: [3, 4], 3: [5], 4: [], 5: [1], 6: [3, 5]}
    titles = [
        held(f"3000000{rank}", "Titre", *(f"785 #0 $3 3000000{each}" for each in later))
        for rank, later in successors.items()
    ]
    diagram = client.get(titles[0].get_absolute_url()).context["diagram"]
    detours = [arrow.path for arrow in diagram.arrows if "C" not in arrow.path]
    assert len(detours) > 1
    for path in detours:
        _x1, _y, y1, lane, y2, _x2, _end = map(int, re.findall("[0-9]+", path))
        assert 0 < min(y1, y2) < max(y1, y2) < diagram.height
        for node in diagram.nodes:
            assert node.x + WIDTH < lane < diagram.width
            assert not any(node.y <= y <= node.y + HEIGHT for y in (y1, y2))


def test_a_merger_shows_a_partner_that_the_catalogue_lacks(client, former):
    links = f"780 #0 {COPY}", "784 2# $3 30000000 $t Le Sémaphore", "785 #8 $3 30000004 $t La Côte"
    merging = held("30000002", "La Vigie", *links)
    for record in (former, merging):
        diagram = client.get(record.get_absolute_url()).context["diagram"]
        rows = {node.name: node.y for node in diagram.nodes}
        assert rows["Le Phare (Brest)"] < rows["La Vigie"] == rows["Le Sémaphore"] < rows["La Côte"]
    page = page_of(client, merging)
    in_words = texts(page.xpath("//*[@id='titles']//li"))
    assert "La Vigie (1991-) fusionne avec Le Sémaphore (Absente du catalogue)" in in_words
    assert len(page.xpath("//path[contains(@class, 'arrow')][not(@marker-end)]")) == 1


def test_titles_that_merge_stand_side_by_side_and_make_no_circle(client):
    first = held("30000001", "Le Phare", "784 2# $3 30000003", "785 #4 $3 30000004")
    held("30000002", "Le Fanal", "785 #4 $3 30000004")
    held("30000003", "La Vigie", "784 2# $3 30000001")
    diagram = client.get(first.get_absolute_url()).context["diagram"]
    (line,) = [arrow for arrow in diagram.arrows if arrow.change.is_side_by_side]
    assert line.path == f"M{line.earlier.x + WIDTH} {line.earlier.y + HEIGHT // 2}H{line.later.x}"
    assert [node.name for node in diagram.nodes] == ["Le Phare", "La Vigie", "Le Fanal", "30000004"]
    assert not diagram.has_circle


def test_a_merger_that_its_result_shows_is_not_drawn_twice(client):
    first = held("30000001", "Le Phare", "784 2# $3 30000002", "785 #8 $3 30000003")
    held("30000002", "La Vigie", "784 2# $3 30000001", "785 #8 $3 30000003")
    arrows = client.get(first.get_absolute_url()).context["diagram"].arrows
    assert [arrow.change.forward_label for arrow in arrows] == ["Devient après fusion"] * 2


def test_links_are_followed_only_on_request_and_never_by_an_idle_save(former):
    later = save_record(described("", "La Vigie", "780 #0 $3 30000001"), author=None)
    resave(later, later.marc, follow_links=True)
    assert (fresh(later).version, fresh(former).version) == (1, 1)
    assert link_codes(later) == ["copyDiffers", "missingReciprocal"]


def test_the_page_mends_a_copy_and_a_missing_link_back(client, former):
    later = held("30000002", "La Vigie", "780 #0 $3 30000001 $t Fare $d 1991-")
    for address in page_of(client, later).xpath("//*[contains(@class, 'shown-zone')]//button/@formaction"):
        client.post(address)
    assert (lines(later, "780"), link_codes(later)) == ([f"780 #0 {COPY} $d 1991-"], [])


def test_a_changed_title_reaches_its_copies_after_a_count(open_sheet):  # noqa: F811
    series = held("30000001", "Pavillons", kind="COL")
    volume = held("30000002", "Roman", "410 ## $3 30000001 $t Pavillons. $v 12", kind="MON")
    desk = open_sheet(series).type("245", "a", "Pavillons poche")
    assert desk.save() is None
    assert "1 notice qui le recopie" in desk.dialog.text_content()
    desk.save(confirmed="1")
    assert lines(volume, "410") == ["410 ## $3 30000001 $t Pavillons poche $v 12"]


@pytest.mark.parametrize(
    ("line", "codes"),
    [
        ("410 ## $3 Pavillons", ["linkNotNumber"]),
        ("410 ## $3 39999999 $t Absente", []),
        (f"410 ## {COPY}", ["wrongTargetType"]),
        ("787 2# $3 30000002", ["selfLink"]),
    ],
)
def test_findings_of_a_link(former, line, codes):
    assert link_codes(held("30000002", "La Vigie", line)) == codes


def test_a_new_title_starts_linked_and_the_old_one_can_be_closed(client, former):
    desk = Desk(client, client.post(f"{former.get_absolute_url()}successor/").url)
    assert desk.lines("022", "222", "255", "753", "780") == [f"780 #0 {COPY}"]
    later = desk.type("245", "a", "La Vigie").save()
    assert later.marc.first("008").value[6:17] == "c" + " " * 10
    (form,) = page_of(client, later).find_class("closing")
    client.post(form.action, {**form.fields, "year": "2025", "last_issue": "n° 48 (2025)"})
    assert fresh(former).marc.first("008").value[6:17] == "d 1991 2025"
    assert lines(former, "255") == ["255 2# $a n° 1 (1991) $b n° 48 (2025)"]
    assert not page_of(client, later).find_class("closing")


def test_a_new_title_has_an_empty_box_for_its_own_dates(client):
    former = held("30000009", "Le Phare", "260 #1 $a Brest $d 1991-")
    desk = Desk(client, client.post(f"{former.get_absolute_url()}successor/").url)
    assert desk.lines("260") == ["260 #1 $a Brest"]
    later = desk.type("260", "d", "2025-").save()
    assert (lines(later, "260"), later.marc.first("008").value[6:12]) == (["260 #1 $a Brest $d 2025-"], "c 2025")


def test_a_series_starts_its_volumes_and_lists_them_in_order(client):
    series = held("30000001", "Pavillons", kind="COL")
    for rank, number in enumerate([" $v 10", "", " $v vol. 9"]):
        held(f"3100000{rank}", "Roman", f"410 ## $3 30000001 $t Pavillons{number}", kind="MON")
    desk = Desk(client, client.post(f"{series.get_absolute_url()}volume/").url)
    assert desk.type("245", "a", "Récit").type("410", "v", "2").save().record_type == "MON"
    assert texts(page_of(client, series).xpath("//*[@id='uses']//td[1]")) == ["2", "vol. 9", "10", ""]


def test_an_analytic_gets_a_001_built_on_its_host(client):
    host = held("30000001", "Recueil", kind="MON")
    parts = [
        Desk(client, client.post(f"{host.get_absolute_url()}analytic/").url).type("245", "a", title).save()
        for title in ("Premier", "Second")
    ]
    assert [(part.identifier, part.number) for part in parts] == [
        (part_identifier("FRBNF30000001", rank), "") for rank in (1, 2)
    ]
    assert texts(page_of(client, host).xpath("//*[@id='uses']//td[2]")) == ["Premier", "Second"]
    assert page_of(client, parts[0]).xpath("//*[@id='links']//a/@href") == [host.get_absolute_url()]


def test_deleting_a_linked_record_first_names_those_that_point_to_it(client, former):
    held("30000002", "La Vigie", f"780 #0 {COPY}")
    address = f"{former.get_absolute_url()}delete/"
    assert "La Vigie" in client.post(address, {"version": 1}).text
    assert fresh(former).deleted_at is None
    client.post(address, {"version": 1, "confirmed": "1"})
    assert fresh(former).deleted_at


def test_a_history_is_drawn_from_any_of_its_titles(client):
    first = held("30000001", "Premier", "785 #0 $3 30000002 $t Deuxième")
    held("30000002", "Deuxième")
    held("30000003", "Réunis", "780 #4 $3 30000002 $t Deuxième", "780 #4 $3 39999999 $t Ailleurs")
    history = page_of(client, first).get_element_by_id("titles")
    assert sorted(texts(history.xpath(".//li"))) == [
        "Premier (1991-) devient Deuxième (1991-)",
        "Réunis (1991-) fusion de Ailleurs (Absente du catalogue)",
        "Réunis (1991-) fusion de Deuxième (1991-)",
    ]
    assert len(history.xpath(".//svg/a")) == 3


@pytest.mark.parametrize("length", [1, 2, 3])
def test_a_circle_of_titles_ends_and_is_flagged(client, length):
    titles = [held(f"3000000{rank}", "Titre", f"780 #0 $3 3000000{(rank + 1) % length}") for rank in range(length)]
    assert "forment un cercle" in page_of(client, titles[0]).get_element_by_id("titles").text_content()


def test_queries_do_not_grow_with_the_links_of_a_record(client):
    def queries(start, count):
        numbers = [str(start + rank) for rank in range(count + 1)]
        for number, following in zip(numbers[1:], [*numbers[2:], "39999999"], strict=True):
            held(number, "Autre", f"787 2# $3 {numbers[0]}", f"785 #0 $3 {following}")
        own = held(numbers[0], "Titre", f"785 #0 $3 {numbers[1]}", *(f"787 2# $3 {each}" for each in numbers[1:]))
        with CaptureQueriesContext(connection) as captured:
            for address in ("", "edit/"):
                assert client.get(own.get_absolute_url() + address).status_code == 200
        return len(captured)

    queries(31000000, 1)
    Record.objects.all().delete()
    few = queries(32000000, 2)
    Record.objects.all().delete()
    assert queries(33000000, 15) == few


def test_the_queries_of_a_save_do_not_grow_with_the_links_back_that_it_writes():
    def queries(start, count):
        targets = [held(str(start + rank), "Autre") for rank in range(count)]
        marc = described(str(start + count), "Titre", *(f"787 2# $3 {each.number}" for each in targets))
        answered = []
        with CaptureQueriesContext(connection) as captured:
            save_record(marc, author=None, follow_links=True, on_answered=answered.append)
            assert answered_notices(answered) == ["Le lien inverse est ajouté dans « Autre »."]
        return len(captured)

    queries(31000000, 1)
    assert queries(32000000, 2) == queries(33000000, 15)


def test_one_button_fetches_every_absent_record(client, sru_server, corpus):
    numbers = [each.record.identifier[5:13] for each in read_bytes((corpus / "sru-periodiques.xml").read_bytes())][:2]
    stored = held("30000001", "Titre", *(f"787 2# $3 {number}" for number in ["39999999", *numbers]))
    assert "3 notices liées ne sont pas" in page_of(client, stored).get_element_by_id("links").text_content()
    answer = client.post(f"/bnf/targets-of/{stored.pk}/", follow=True).text
    assert "La BnF n’a pas de notice numéro 39999999" in answer
    assert "1 notice liée n’est pas" in answer


def test_real_links_between_records_raise_no_finding(corpus):
    names = ["bnf-sample-bib-iso5426.mrc", "bnf-sample-auth-iso5426.mrc", "sru-periodiques.xml"]
    marcs = [entry.record for name in names for entry in read_bytes((corpus / name).read_bytes())]
    stored = [each.record for each in create_records(marcs, author=None)]
    found = check_many([(each.marc, each.mode) for each in stored], current_formats())
    assert not [finding for findings in found for finding in findings if finding.code in LINK_CODES]
    analytics = [each for each in stored if each.record_type == "ANL" and each.identifier[16:19] == "000"]
    assert analytics
    for each in analytics:
        assert each.identifier == part_identifier(each.identifier[:13], int(each.identifier[13:16]))


def with_issn_codes():
    marc = described("30000001", "Phare", ISSN, "222 0# $a Phare", "326 1# $a Mensuel $d 1991-", "376 ## $x 2669-4166")
    marc = with_zone(marc, DATES.replace("pq##", "pq#7"))
    return store(marc._replace(guide=f"{marc.guide[:19]}3{marc.guide[20:]}"), imported=True)


@pytest.mark.parametrize("action", ["successor", "duplicate"])
def test_no_code_tells_of_the_issn_that_was_left_out(client, action):
    saved = Desk(client, client.post(f"{with_issn_codes().get_absolute_url()}{action}/").url).save()
    assert (saved.marc.guide[19], saved.marc.first("008").value[37:39]) == ("1", "  ")
    assert "presenceDisagrees" not in [each.code for each in check(saved.marc, saved.mode, current_formats())]


def test_a_new_title_says_what_it_left_behind(client):
    desk = Desk(client, client.post(f"{with_issn_codes().get_absolute_url()}successor/").url)
    assert desk.lines("326", "376") == ["326 1# $a Mensuel"]
    assert any(each.endswith("022, 222, 376.") for each in texts(desk.page.find_class("alert")))


def test_a_title_cannot_end_before_it_began(client, former):
    (form,) = page_of(client, held("30000002", "La Vigie", f"780 #0 {COPY}")).find_class("closing")
    typed = {**form.fields, "year": "1919", "last_issue": ""}
    assert "a commencé après 1919" in client.post(form.action, typed, follow=True).text
    assert fresh(former).version == former.version


def test_a_copy_of_an_analytic_has_the_same_host(client):
    host = held("30000001", "Recueil", kind="MON")
    first = Desk(client, client.post(f"{host.get_absolute_url()}analytic/").url).type("245", "a", "Premier").save()
    copy = Desk(client, client.post(f"{first.get_absolute_url()}duplicate/").url).save()
    assert copy.identifier == part_identifier("FRBNF30000001", 2)
    desk = Desk(client, client.post(f"{first.get_absolute_url()}duplicate/").url)
    assert desk.set("record_type", "MON").save().identifier == "LOCAL80000001"


def test_an_analytic_that_becomes_a_monograph_does_not_take_its_host_s_number(client):
    host = held("30000001", "Recueil", kind="MON")
    desk = Desk(client, client.post(f"{host.get_absolute_url()}analytic/").url).type("245", "a", "À part")
    assert desk.set("record_type", "MON").save().identifier == "LOCAL80000001"


def test_a_link_that_changes_target_points_out_the_former_isbn(open_sheet):  # noqa: F811
    held("30000002", "Œuvres", kind="ENS")
    desk = open_sheet(held("30000001", "Tome", "460 ## $3 39689999 $t Suite $y 3-598-34420-1 $v 1", kind="MON"))
    assert "« $y 3-598-34420-1 » désignait" in desk.do("link", "460", value="30000002").notices


def test_the_editor_keeps_the_number_that_other_records_name(open_sheet, former):  # noqa: F811
    held("30000002", "La Vigie", f"780 #0 {COPY}")
    desk = open_sheet(former)
    desk.text(desk.text().replace("FRBNF30000001", "FRBNF30000009"))
    assert (desk.save(), fresh(former).number) == (None, "30000001")
    assert "il ne peut pas changer" in desk.refusals
