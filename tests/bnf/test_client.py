import re

import pytest

from catalog import bnf
from catalog.bnf import client
from catalog.marc.headings import authority_number
from catalog.models import Reason, Record

NUMBER = "14406112"


def test_a_search_is_paged(sru_server):
    first = bnf.search_authorities("bibliotheque nationale", "ORG")
    second = bnf.search_authorities("bibliotheque nationale", "ORG", first.next_position)
    assert (len(first.records), first.next_position, second.next_position) == (20, 21, None)
    assert len({authority_number(each) for each in first.records + second.records}) == first.total
    assert {"operation": "searchRetrieve", "version": "1.2", "startRecord": "21"}.items() <= sru_server.requests[
        1
    ].items()


def test_a_recorded_response_is_read_whole(sru_server, corpus):
    sru_server.reply = (corpus / "sru-periodiques.xml").read_bytes()
    page = bnf.search("")
    assert (len(page.records), page.total, page.next_position, page.problems) == (30, 552_972, 31, [])


def test_no_hit_is_an_empty_page(sru_server):
    assert bnf.search_authorities("zzzz", "ORG") == ([], 0, None, [])


def test_a_diagnostic_is_quoted(sru_server):
    with pytest.raises(bnf.BnfUnavailable, match="Combinaison de relations et de termes non supportée"):
        bnf.search("bib.digitized")


def test_a_record_that_the_server_cannot_give_does_not_hide_the_others(sru_server, corpus):
    diagnostic = "<sd:diagnostic><sd:message>Notice illisible</sd:message></sd:diagnostic>"
    text = (corpus / "sru-org.xml").read_text(encoding="utf-8")
    sru_server.reply = re.sub("<mxc:record .*?</mxc:record>", diagnostic, text, count=1, flags=re.S).encode()
    page = bnf.search("")
    assert len(page.records) == 29
    assert ["Notice illisible" in problem for problem in page.problems] == [True]


def test_a_response_cut_short_says_so(sru_server, corpus):
    sru_server.reply = (corpus / "sru-org.xml").read_bytes()[:20_000]
    page = bnf.search("")
    assert 0 < len(page.records) < 30
    assert page.problems


def test_unimarc_is_refused_by_name(sru_server, corpus):
    sru_server.reply = (corpus / "unimarc-sru-flaubert.xml").read_bytes()
    with pytest.raises(bnf.BnfUnavailable, match="UNIMARC"):
        bnf.search("")


@pytest.mark.parametrize(
    ("behaviour", "cause"),
    [
        ({"status": 503}, "HTTP 503"),
        ({"reply": b"<html><body>Portail du wifi</body></html>"}, "pas celle du service SRU"),
        ({"reply": b"<collection/>"}, "pas celle du service SRU"),
        ({"reply": b""}, "pas celle du service SRU"),
        ({"pause": 60}, "à temps"),
        ({"pause": 0.05, "chunk_size": 1}, "à temps"),
    ],
)
def test_a_failing_server_gives_a_message(sru_server, monkeypatch, behaviour, cause):
    if "pause" in behaviour:
        monkeypatch.setattr(client, "TIMEOUT_SECONDS", 0.3)
    vars(sru_server).update(behaviour)
    with pytest.raises(bnf.BnfUnavailable, match=cause):
        bnf.search_authorities("france", "ORG")


def test_an_endless_response_is_refused(sru_server, monkeypatch):
    monkeypatch.setattr(client, "MAX_RESPONSE_BYTES", 1_000)
    with pytest.raises(bnf.BnfUnavailable, match="volumineuse"):
        bnf.search_authorities("france", "ORG")


def test_no_network(sru_server):
    sru_server.stop()
    with pytest.raises(bnf.BnfUnavailable, match="injoignable"):
        bnf.search_authorities("france", "ORG")


@pytest.mark.parametrize(("address", "cause"), [("", "désactivée"), ("api/SRU", "mal réglée"), ("http://[", "réglée")])
def test_an_unusable_setting(settings, address, cause):
    settings.BNF_SRU_URL = address
    with pytest.raises(bnf.BnfUnavailable, match=cause):
        bnf.search_authorities("france", "ORG")


def test_an_authority_is_fetched_once_and_stored_as_it_came(sru_server, tables, cataloguer):
    (offered,) = bnf.search_authorities(NUMBER, "ORG").records
    stored = bnf.fetch_authority(NUMBER, cataloguer)
    assert (stored.marc, stored.number, stored.imported) == (offered, NUMBER, True)
    assert stored.revisions.values_list("reason", "author").get() == (Reason.IMPORTED, cataloguer.pk)
    sru_server.stop()
    assert bnf.fetch_authority(NUMBER, cataloguer) == stored


def test_another_authority_than_the_one_asked_for_is_not_stored(sru_server, tables, corpus):
    sru_server.reply = (corpus / "sru-org.xml").read_bytes()
    with pytest.raises(bnf.BnfUnavailable, match="pas d’autorité numéro 19999999"):
        bnf.fetch_authority("19999999", None)
    assert not Record.objects.exists()
