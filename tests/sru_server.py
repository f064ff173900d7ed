"""An SRU server on loopback, which answers from the BnF's recorded responses. Tests take the `sru_server` fixture."""

import html
import re
import threading
import unicodedata
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import pytest

from catalog.exchange import SYNTAXES
from catalog.exchange.marcxml import MARCXCHANGE_NAMESPACE

_RESPONSES = [
    "sru-periodiques.xml",
    "sru-sound.xml",
    "sru-org.xml",
]
_OPENING = '<srw:searchRetrieveResponse xmlns:srw="http://www.loc.gov/zing/srw/">'
_CLAUSE = re.compile(r'\(?(\w+)\.(\w+) (?:any|all|adj) "([^"]*)"\)?')
_TAGS = {"title": "2[24]|75", "issn": "022", "author": "[17][01]0", "accesspoint": "[14][01]0"}


def _words(text):
    return set(re.findall(r"\w+", unicodedata.normalize("NFD", html.unescape(text)).encode("ascii", "ignore").decode()))


def _matches(record, base, index, term):
    if ('type="Authority"' in record) != (base == "aut"):
        return False
    if index in _TAGS:
        zones = re.findall(rf'<mxc:datafield tag="(?:{_TAGS[index]}).*?</mxc:datafield>', record, re.S)
        return _words(term.lower()) <= _words(re.sub(r"<[^>]*>", " ", "".join(zones)).lower())
    if index in ("fuzzyIsbn", "ean"):
        tag = "038" if index == "ean" else "020"
        zones = "".join(re.findall(rf'<mxc:datafield tag="{tag}.*?</mxc:datafield>', record, re.S))
        return (term[3:12] if index == "fuzzyIsbn" and len(term) == 13 else term[:9]) in zones.replace("-", "")
    return {
        "persistentid": f' id="{term}"' in record,
        "recordid": f'tag="001">FRBNF{term}' in record,
        "type": "org" in term.split(),
        "status": True,
    }[index]


class SruServer(ThreadingHTTPServer):
    """Set `reply` to answer with those bytes, `status` for an HTTP error, `pause` to wait before each `chunk_size`."""

    def __init__(self, corpus=None):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/api/SRU"
        self.requests = []  # the parameters of each
        self.reply, self.status, self.pause, self.chunk_size = None, 200, 0, 10**9
        self.stopped = threading.Event()
        self._opening, self._records, self._diagnostic = _OPENING, [], b""
        if corpus:
            texts = [(corpus / name).read_text(encoding="utf-8") for name in _RESPONSES]
            self._opening = texts[0][: texts[0].index("<srw:version>")]
            self._records = [each for text in texts for each in re.findall("<srw:record>.*?</srw:record>", text, re.S)]
            self._diagnostic = (corpus / "sru-diagnostic-no-records.xml").read_bytes()
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def hold(self, *marcs):
        """Answer with these records too."""
        for marc in marcs:
            xml = re.sub("<(/?)", r"<\1mxc:", SYNTAXES["marcxchange"].encode(marc).decode())
            xml = xml.replace("<mxc:record", f'<mxc:record xmlns:mxc="{MARCXCHANGE_NAMESPACE}"', 1)
            self._records.append(f"<srw:record><srw:recordData>{xml}</srw:recordData></srw:record>")

    def stop(self):
        """From now on a connection is refused, as when there is no network."""
        self.stopped.set()
        self.shutdown()
        self.server_close()

    def answer(self, parameters):
        clauses = [_CLAUSE.fullmatch(clause) for clause in re.split(r"(?<=\)) and (?=\()", parameters["query"])]
        if not all(clauses) or parameters["recordSchema"] != "intermarcXchange":
            return self._diagnostic
        found = [record for record in self._records if all(_matches(record, *each.groups()) for each in clauses)]
        start = int(parameters["startRecord"])
        following = start + int(parameters["maximumRecords"])
        more = f"<srw:nextRecordPosition>{following}</srw:nextRecordPosition>" if following <= len(found) else ""
        return (
            f"{self._opening}<srw:version>1.2</srw:version><srw:numberOfRecords>{len(found)}</srw:numberOfRecords>"
            f"<srw:records>{''.join(found[start - 1 : following - 1])}</srw:records>{more}</srw:searchRetrieveResponse>"
        ).encode()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        parameters = dict(parse_qsl(urlsplit(self.path).query))
        server.requests.append(parameters)
        body = server.answer(parameters) if server.reply is None else server.reply
        with suppress(ConnectionError):
            self.send_response(server.status)
            self.send_header("Content-Type", "text/xml; charset=UTF-8")
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            for offset in range(0, len(body), server.chunk_size):
                if server.stopped.wait(server.pause):
                    return
                self.wfile.write(body[offset : offset + server.chunk_size])

    def log_message(self, *_arguments):
        pass


@pytest.fixture
def sru_server(corpus, settings, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    server = SruServer(corpus)
    settings.BNF_SRU_URL = server.url
    yield server
    server.stop()
