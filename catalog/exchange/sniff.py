"""Tells the syntax of a file from its first bytes. Its name plays no part."""

import codecs
import re

from catalog.exchange.encodings import charsets
from catalog.exchange.errors import UnreadableFile, quoted, skipped_text
from catalog.exchange.iso2709 import RECORD_START
from catalog.exchange.source import InputFile
from catalog.exchange.translation import gettext as _
from catalog.exchange.translation import gettext_lazy

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_OTHER_FILES = {
    rb"PK\x03\x04(?s:.*?)(xl/|opendocument\.spreadsheet)": gettext_lazy("un classeur (Excel ou LibreOffice)"),
    rb"PK\x03\x04(?s:.*?)(word/|opendocument\.text)|\{\\rtf": gettext_lazy("un document de traitement de texte"),
    rb"\xd0\xcf\x11\xe0": gettext_lazy("un document Excel ou Word"),
    rb"%PDF-": gettext_lazy("un document PDF"),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*": gettext_lazy("une image"),
    rb"SQLite format 3": gettext_lazy("une base de données SQLite"),
    rb"(?is)\s*(<\?xml[^>]*>\s*)?<(!doctype\s+html|html[\s>])": gettext_lazy("une page web (HTML)"),
}
_ARCHIVES = {
    rb"PK(\x03\x04|\x05\x06)": "ZIP",
    rb"\x1f\x8b": "gzip",
    rb"BZh\d1AY": "bzip2",
    rb"\xfd7zXZ": "xz",
    rb"7z\xbc\xaf": "7z",
    rb"Rar!\x1a": "RAR",
    rb"(?s).{257}ustar[\x00 ]": "tar",
}
_LINE_START = rb"(?:\A|(?<=[\r\n]))[ \t]{0,80}"
_GAP = rb"(?:[ \t]|\xc2?\xa0)"
_STARTS = {
    "iso2709": RECORD_START,
    "xml": re.compile(_LINE_START + rb"<(?:\?xml|!--|!DOCTYPE|[A-Za-z_][\w.:-]*(?:\s*/?>|\s+[\w.:-]+\s*=))"),
    "json": re.compile(_LINE_START + rb"(?:\{\s*[\"}]|\[\s*[\[{\]])"),
    "mrk": re.compile(_LINE_START + rb"=(?:LDR|\d{3})[ \t]"),
    "text": re.compile(
        _LINE_START + rb"(?:(?:00\d|LDR|LEADER)%b|\d{3}%b.{0,8}\$\w|\d{5}.{5}22\d{5}.{3}45.{0,2}[\r\n])" % (_GAP, _GAP)
    ),
}
_TABLE_ROWS = re.compile(rb"[^\r\n]*?([;,\t])[^\r\n]*\r?\n[^\r\n]*\1")


def detect_syntax(source: InputFile) -> str:
    """Return a key of `_STARTS`. The source is left past any byte-order mark, with UTF-16 or UTF-32 made UTF-8."""
    _refuse_other_files(source.head)
    _read_marks(source)
    _refuse_other_files(source.head)
    head = source.head
    if not head.strip(b" \t\r\n\x1a"):
        raise UnreadableFile(_("Le fichier est vide."))
    syntax, start = _earliest_start(head)
    if syntax in ("xml", "json"):
        if title := head[:start].strip():
            source.warn(skipped_text(title.decode("utf-8", "replace")))
        source.skip(len(head) - len(head[start:].lstrip()))
    return syntax


def _earliest_start(head: bytes) -> tuple[str, int]:
    if re.match(rb"(?s)\d{5}.{19}(?:\w{3}\d{9})+\x1e", head):  # whatever else its Guide holds
        return "iso2709", 0
    for window in (head[:4096], head):
        starts = {syntax: match.start() for syntax, pattern in _STARTS.items() if (match := pattern.search(window))}
        if starts:
            earliest = min(starts, key=starts.__getitem__)
            return earliest, starts[earliest]
    if re.match(rb"\s*\d{5}.{5}22\d{5}", head) or (head[:5].isdigit() and b"\x1e" in head):
        return "iso2709", 0
    if _TABLE_ROWS.match(head[:2000]) and b"\x00" not in head:
        raise _not_records(_("un tableau (CSV) ou un texte libre"))
    message = _(
        "Ce fichier, qui commence par « %(start)s », n’est dans aucune syntaxe reconnue : "
        "ISO 2709, MarcXchange, MARCXML, réponse SRU, MARC-in-JSON, MarcEdit (.mrk) ou texte à une zone par ligne."
    )
    raise UnreadableFile(message % {"start": quoted(head[:200].decode("utf-8", "replace"))})


def _read_marks(source: InputFile) -> None:
    mark = next((mark for mark in _MARKS if source.head.startswith(mark)), b"")
    if codec := _MARKS.get(mark) or _unmarked_utf16(source.head[:200]):
        source.skip(len(mark))
        source.transcode(codec)
        source.encoding = codec.rpartition("-")[0]  # without the byte order
    elif source.encoding.startswith(("utf-16", "utf-32")):
        message = _("Ce fichier n’est pas en %(encoding)s : laissez le codage être détecté.")
        raise UnreadableFile(message % {"encoding": charsets.label(source.encoding)})
    while source.head.startswith(codecs.BOM_UTF8):
        source.skip(len(codecs.BOM_UTF8))


def _unmarked_utf16(start: bytes) -> str:
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) <= len(start) / 40:
        return "utf-16-le" if odd > even else "utf-16-be"
    return ""


def _refuse_other_files(head: bytes) -> None:
    for pattern, kind in _OTHER_FILES.items():
        if re.match(pattern, head):
            raise _not_records(str(kind))
    for pattern, name in _ARCHIVES.items():
        if re.match(pattern, head):
            message = _("Ce fichier est une archive %(name)s : décompressez-la, puis importez ce qu’elle contient.")
            raise UnreadableFile(message % {"name": name})


def _not_records(kind: str) -> UnreadableFile:
    message = _("Ce fichier est %(kind)s, et non un fichier de notices. Exportez-les en ISO 2709 ou en XML MARC.")
    return UnreadableFile(message % {"kind": kind})
