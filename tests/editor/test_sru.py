"""The SRU server, asked by Django's client and, on loopback, by yaz's `zoomsh`."""

import os
import shutil
import subprocess
from base64 import b64encode
from contextlib import suppress

import pytest
from django.test import Client
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from lxml import etree

from catalog import exchange
from catalog.drafts.opening import draft_from
from catalog.records.bin import bin_record
from editor.accounts.models import ApiToken
from editor.sru import queries, views
from editor.sru.diagnostics import Diagnostic
from tests.sample_records import record
from tests.stored import NUMBER, serial, store, store_authority, store_linked

pytestmark = pytest.mark.usefixtures("tables")

NAMES = {
    "s": "http://www.loc.gov/zing/srw/",
    "d": "http://www.loc.gov/zing/srw/diagnostic/",
    "e": "http://explain.z3950.org/dtd/2.0/",
    "x": "info:lc/xmlns/marcxchange-v2",
    "m": "http://www.loc.gov/MARC21/slim",
}


class Answer:
    def __init__(self, response):
        assert response["Content-Type"] == "text/xml; charset=utf-8"
        self.status, self.content, self.root = response.status_code, response.content, etree.XML(response.content)
        self.identifiers = self.find("//*[local-name() = 'controlfield'][@tag = '001']/text()")
        self.diagnostics = [int(uri.removeprefix("info:srw/diagnostic/1/")) for uri in self.find("//d:uri/text()")]

    def find(self, path):
        return self.root.xpath(path, namespaces=NAMES)

    def numbers(self, name):
        return [int(text) for text in self.find(f"//s:{name}/text()")]


@pytest.fixture
def token(reader):
    return ApiToken.issue(reader, "Koha")


@pytest.fixture
def ask(token):
    def asked(query=None, path="/sru", **more):
        searching = {"operation": "searchRetrieve", "version": "1.2", "query": query} if query is not None else {}
        return Answer(Client().get(path, searching | more, headers={"Authorization": f"Bearer {token}"}))

    return asked


@pytest.fixture
def catalogue(cataloguer):
    def published(identifier, year, *lines):
        return store(record(f"001 {identifier}", f"008 920131d#{year}#1995############frfre#pq##b######", *lines))

    published("A", 1870, "020 ## $a 978-2-07-036822-8", "100 ## $a Verne $m Jules", "245 1# $a Vingt mille lieues")
    published("B", 1905, "022 ## $a 0028-0836", "245 1# $a Qui a lu Verne ? $e étude", "606 ## $a Océans")
    published("C", 1991, "245 1# $a Océans du monde", "260 #1 $a Paris $c Hetzel")
    bin_record(published("D", 1991, "245 1# $a Verne à la corbeille"), author=None, base_version=1)
    draft_from(serial(title="Verne en brouillon"), cataloguer)
    store_authority("100 ## $w 0..b...... $a Verne $m Jules")


def test_each_index_relation_and_boolean_finds_its_records_and_never_the_bin_or_drafts(ask, catalogue):
    expected = {
        "verne": "AB",
        'cql.serverChoice all "jules verne"': "A",
        "srw.serverChoice scr VERN*": "AB",
        "dc.title = verne": "B",
        'title = "Qui a lu Verne ?"': "B",
        'dc.title = "Qui a lu Verne\\?"': "B",
        'dc.title = "\\"Vingt\\" mille : lieu*"': "A",
        'dc.title any "lieues monde"': "AC",
        'dc.title all "lieues monde"': "",
        'dc.creator = "Verne, Jules"': "A",
        "dc.subject = oceans": "B",
        "dc.publisher = hetzel": "C",
        "dc.language = fre": "ABC",
        "dc.date = 1905": "B",
        "dc.date < 1905": "A",
        "dc.date <= 1905": "AB",
        "dc.date > 1905": "C",
        "dc.date >= 1905": "BC",
        "dc.date > 9999": "",
        'dc.date within "1800 1950"': "AB",
        "bath.isbn = 9782070368228": "A",
        "bath.isbn = 2-07-036822-X": "A",
        'bath.isbn = "978 2 07 036822 8" and verne': "A",
        "bath.issn == 0028-0836": "B",
        "rec.id = C": "C",
        'rec.id any "A C D"': "AC",
        "cql.allRecords = 1": "ABC",
        "verne AND océans": "B",
        "verne or océans": "ABC",
        "verne not dc.creator = verne": "B",
        "océans not (hetzel or rec.id = A)": "B",
        "lieues or monde and dc.date > 1900": "C",
        '> dc = "info:srw/cql-context-set/1/dc-v1.1" dc.title = monde': "C",
        '"titre:monde"': "",
        'verne and "..."': "",
        "corbeille or brouillon": "",
    }
    answers = {query: ask(query) for query in expected}
    assert {query: answer.diagnostics or "".join(answer.identifiers) for query, answer in answers.items()} == expected
    assert all(answer.numbers("numberOfRecords") == [len(answer.identifiers)] for answer in answers.values())


def test_authorities_have_an_address_of_their_own(ask, catalogue):
    (identifier,) = ask("dc.creator = verne", "/sru/authorities").identifiers
    assert NUMBER in identifier and ask(f"rec.id = {identifier}").identifiers == []


def test_a_bad_request_gets_its_diagnostic(ask, catalogue):
    bad_queries = {
        "": 7,
        "verne and": 10,
        '(verne "': 10,
        "x" * 1001: 12,
        '> dc = "other" verne': 15,
        "dc.rights = x": 16,
        "\x01 = x": 16,
        "dc.title < x": 19,
        'dc.title adj "a b"': 19,
        "dc.title =/stem x": 20,
        'dc.title = " "': 27,
        "v?rne": 28,
        "^verne": 31,
        "dc.date = hier": 36,
        " or ".join(["a"] * 22): 38,
        "-".join(f"a{n}" for n in range(200)): 38,
        "a prox b": 39,
        "a and/rel.combine=sum b": 46,
        "*erne": 49,
        "verne sortBy dc.title": 80,
    }
    assert {query: ask(query).diagnostics for query in bad_queries} == {q: [n] for q, n in bad_queries.items()}
    for name, value, number in [
        ("operation", "scan", 4),
        ("version", "2.0", 5),
        ("startRecord", "0", 6),
        ("startRecord", "9" * 5000, 6),
        ("maximumRecords", "-1", 6),
        ("colour", "red", 8),
        ("startRecord", "3", 61),
        ("recordSchema", "dc", 66),
        ("recordPacking", "json", 71),
        ("recordXPath", "/", 72),
        ("sortKeys", "title", 80),
        ("stylesheet", "x.xsl", 110),
    ]:
        answer = ask("verne", **{name: value})
        assert (answer.status, answer.diagnostics, answer.identifiers) == (200, [number], []), name
    assert ask("verne", **{"x-other": "1", "sortKeys": "", "resultSetTTL": "60"}).diagnostics == []


@pytest.mark.parametrize("body", [b"<a/>", b"<a>", b"\xff", b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'])
def test_xml_that_is_no_soap_request_is_diagnosed(client, token, body):
    response = client.post("/sru", body, "text/xml", headers={"Authorization": f"Bearer {token}"})
    assert Answer(response).diagnostics == [4]


_PIECES = [*'()"\\/=<>*?^:-\0é', "and", "or", "not", "prox", "sortby", "any", "dc.title", "dc.date", "rec.id", "1905"]


@settings(deadline=None, max_examples=300, derandomize=True, suppress_health_check=list(HealthCheck))
@given(pieces=st.lists(st.sampled_from(_PIECES), max_size=7), separator=st.sampled_from(["", " "]))
def test_any_text_is_searched_or_diagnosed(pieces, separator):
    with suppress(Diagnostic):
        assert queries.found_by(separator.join(pieces), authorities=False).count() == 0


def test_pages_are_capped_and_a_new_record_moves_no_other(ask, monkeypatch):
    monkeypatch.setattr(views, "MAX_RECORDS", 3)
    stored = [store(serial()).marc.identifier for _ in range(4)]
    first = ask("revue", maximumRecords=1000)
    assert (first.identifiers, first.numbers("nextRecordPosition")) == (stored[:3], [4])
    stored.append(store(serial()).marc.identifier)
    last = ask("revue", startRecord=4)
    assert (last.identifiers, last.numbers("recordPosition"), last.numbers("nextRecordPosition")) == (
        stored[3:],
        [4, 5],
        [],
    )
    counted = ask("revue", maximumRecords=0)
    assert (counted.numbers("numberOfRecords"), counted.find("//s:records")) == ([5], [])


@pytest.mark.parametrize("packing", ["xml", "string"])
def test_what_is_served_reads_back_as_stored(ask, packing):
    stored = store(serial("999 #1 $z  deux  blancs  $a <b> & é́ </collection>", title="Вестник"))
    (entry,) = exchange.read_bytes(ask("вестник", recordPacking=packing).content)
    assert entry.record == stored.marc


def test_each_schema_gives_its_format(ask):
    store(serial())
    for schema, path in {
        "marcxchange": "x:record[@format = 'INTERMARC']/x:datafield[@tag = '245']/x:subfield",
        "unimarc": "x:record[@format = 'UNIMARC']/x:datafield[@tag = '200']/x:subfield",
        "marcxml": "m:record[substring(m:leader, 21) = '4500']/m:datafield[@tag = '245']/m:subfield",
    }.items():
        answer = ask("revue", recordSchema=schema)
        assert answer.find(f"//s:recordData/{path}")[0].text.startswith("Revue")
        assert ask("revue", recordSchema=answer.find("//s:recordSchema/text()")[0]).content == answer.content


def test_a_record_that_xml_cannot_hold_is_a_diagnostic_in_its_place(ask):
    _broken, sound = store(serial("300 ## $a \x01")), store(serial())
    answer = ask("revue")
    assert (answer.diagnostics, answer.numbers("recordPosition")) == ([67], [1, 2])
    assert answer.identifiers == [sound.marc.identifier]


@pytest.mark.parametrize("path", ["/sru", "/sru/authorities"])
def test_explain_lists_only_what_works(ask, path):
    explained = ask(path=path)
    assert explained.root.tag.endswith("explainResponse") and explained.find("//e:database/text()") == [path[1:]]
    assert explained.find("//e:schema/@name") == ["marcxchange", "unimarc", "marcxml"]
    indexes = explained.find("//e:index")
    assert len(indexes) >= 3
    for index in indexes:
        name = index.find("e:map/e:name", NAMES)
        for relation in index.xpath(".//e:supports/text()", namespaces=NAMES):
            term = '"1900 1950"' if relation == "within" else "1900"
            assert ask(f"{name.get('set')}.{name.text} {relation} {term}", path).diagnostics == []


def test_it_is_closed_to_strangers_unless_opened(token, reader, settings):
    def answer(authorization="", method="get"):
        client = Client(enforce_csrf_checks=True, headers={"Authorization": authorization})
        return Answer(getattr(client, method)("/sru", {"query": "revue"}))

    def basic(password):
        return "Basic " + b64encode(f"koha:{password}".encode()).decode()

    store(serial())
    for stranger in ("", "Bearer other", basic("other"), "Basic ?é"):
        assert (answer(stranger).status, answer(stranger).diagnostics, answer(stranger).identifiers) == (401, [3], [])
    assert answer(basic(token)).identifiers == answer(basic(token), "post").identifiers != []
    reader.is_active = False
    reader.save()
    assert answer(basic(token)).status == 401
    settings.PUBLIC_SRU = True
    assert len(answer().identifiers) == 1


@pytest.mark.skipif(not shutil.which("zoomsh"), reason="needs yaz")
@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(("method", "version"), [("get", "1.1"), ("post", "1.2"), ("soap", "1.2")])
def test_zoomsh_searches_pages_and_reads_diagnostics(live_server, token, method, version):
    def zoomsh(*commands, password=token):
        options = {"sru": method, "sru_version": version, "user": "koha", "password": password, "schema": "unimarc"}
        arguments = [f"set {name} {value}" for name, value in options.items()]
        arguments += [f"connect {live_server.url}/sru", *commands, "quit"]
        done = subprocess.run(
            ["zoomsh", *arguments], env={"PATH": os.environ["PATH"]}, capture_output=True, text=True, timeout=120
        )
        return done.stdout

    store_linked(views.MAX_RECORDS + 5)
    shown = zoomsh('search cql:dc.title="revue" and dc.date=1991', f"show 0 {views.MAX_RECORDS + 5}")
    assert f"{views.MAX_RECORDS + 5} hits" in shown
    assert all(shown.count(f">Revue {rank}<") == 1 for rank in range(1, views.MAX_RECORDS + 6))
    assert 'tag="200"' in shown
    assert "Unsupported index" in zoomsh("search cql:dc.rights=x")
    assert "hits" not in zoomsh("search cql:revue", password="other")
