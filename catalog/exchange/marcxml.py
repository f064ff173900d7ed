"""MarcXchange and MARCXML, which differ only in their namespace and attributes, bare or in any envelope."""

import re
from collections.abc import Container, Iterator
from xml.etree.ElementTree import Element

from catalog.exchange import sru, structure
from catalog.exchange.encodings import documents
from catalog.exchange.errors import BadRecord, ForeignRecord, UnreadableFile, quoted, text_outside_subfields
from catalog.exchange.source import FoundRecord, InputFile, Outcome
from catalog.exchange.translation import gettext as _
from catalog.exchange.xml_stream import FIELDS, RECORD, XmlStream
from catalog.marc.record import INTERMARC, MARC21, UNIMARC, MarcRecord, Zone

MARCXCHANGE_NAMESPACE = "info:lc/xmlns/marcxchange-v2"
MARCXML_NAMESPACE = "http://www.loc.gov/MARC21/slim"
CLOSING = b"</collection>\n"

_FORMAT_NAMES = {INTERMARC: "INTERMARC", MARC21: "MARC21", UNIMARC: "UNIMARC"}
_NESTED = frozenset((RECORD, "embedded", "embeddeddata"))
_POSITION = "pos"  # the BnF's InterXMarc follows a coded value with one such element for each of its positions
_DECLARATION = re.compile(rb"<\?xml\s[^>]*?(?:encoding\s*=\s*[\"']([\w.:-]+)[^>]*)?\?>")
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def read(source: InputFile) -> Iterator[Outcome]:
    declared = ""
    if declaration := _DECLARATION.match(source.head):
        declared = (declaration[1] or b"").decode()
        source.skip(declaration.end())
    documents.convert_to_utf8(source, declared)
    source.syntax = (
        "marcxchange" if re.search(rb"xmlns/marcxchange|<[\w:]*record [^>]*format=", source.head) else "marcxml"
    )
    stream = XmlStream(source.chunks(), source.skipped_lines + 1)
    refusal = ""
    is_empty = True
    for item in stream:
        if sru.is_response(stream.root):
            source.syntax = sru.SYNTAX
        if isinstance(item, BadRecord) or item.tag == RECORD:
            is_empty = False
            yield from [item] if isinstance(item, BadRecord) else _outcomes(item, source)
        elif item.tag == sru.DIAGNOSTIC:
            refusal = refusal or sru.query_error(item)
            source.warn(sru.query_error(item))
        else:
            sru.note_count(item, source)
    if is_empty and refusal:
        raise UnreadableFile(refusal)
    if is_empty and not sru.is_response(stream.root) and not stream.root.endswith("collection"):
        message = _("Ce fichier XML (élément racine « %(root)s ») ne contient aucune notice MARC.")
        raise UnreadableFile(message % {"root": quoted(stream.root)})


def _outcomes(element: Element, source: InputFile) -> Iterator[Outcome]:
    """Yield what the element holds. It is a MARC record, or a wrapper of the same name as SRU and OAI-PMH have."""
    records = list(_marc_records(element))
    for record in records:
        yield from _with_analytics(record)
    if records:
        return
    if (diagnostic := next(element.iter(sru.DIAGNOSTIC), None)) is not None:
        yield sru.record_error(diagnostic, element)
    elif packed := sru.packed_record(element):
        for item in XmlStream(iter([packed])):
            yield from [item] if isinstance(item, BadRecord) else _outcomes(item, source)
    elif element.find("header[@status='deleted']") is not None:
        source.warn(_("Le fichier signale des notices supprimées à la source ; elles sont ignorées."))
    elif len(element):
        yield ForeignRecord(
            _("La notice n’est pas en MARC (Dublin Core ou autre schéma) : demandez-la en MarcXchange.")
        )
    else:
        yield BadRecord(_("La notice ne contient aucune zone."))


def _marc_records(element: Element) -> Iterator[Element]:
    if any(child.tag in FIELDS for child in element):
        yield element
    else:
        for child in element:
            yield from _marc_records(child)


def _with_analytics(element: Element) -> Iterator[Outcome]:
    try:
        yield _record(element)
    except BadRecord as problem:
        yield problem
    for child in element:
        for nested in [child] if child.tag in _NESTED else child:
            if nested.tag in _NESTED:
                for record in _marc_records(nested):
                    yield from _with_analytics(record)


def _record(element: Element) -> FoundRecord:
    guides = []
    zones = []
    warnings: list[str] = []
    if text := _loose_text(element):
        raise BadRecord(_("La notice a du texte hors de toute zone : « %(text)s ».") % {"text": quoted(text)})
    for child in element:
        if child.tag == "datafield":
            zones.append(_data_zone(child, warnings))
        elif child.tag == "controlfield":
            zones.append(Zone(child.get("tag", ""), value=_text(child, warnings)))
        elif child.tag == "leader":
            guides.append(_text(child, warnings))
    warnings += _unknown_elements(element, FIELDS)
    if len(guides) > 1:
        raise BadRecord(_("La notice a plusieurs Guides."))
    return structure.checked("".join(guides), zones, warnings, element.get("format", ""))


def _data_zone(element: Element, warnings: list[str]) -> Zone:
    tag = element.get("tag", "")
    subfields = [(child.get("code", ""), _text(child, warnings)) for child in element if child.tag == "subfield"]
    if len(subfields) < len(element):
        warnings += _unknown_elements(element, {"subfield"})
    indicators = structure.padded_indicators(tag, element.get("ind1", ""), element.get("ind2", ""), warnings)
    if text := _loose_text(element):
        if not subfields or any(map(str.isalnum, text)):
            raise text_outside_subfields(tag, text)
        structure.indicators_in(tag, indicators + text, warnings)
    return Zone(tag, indicators + element.get("ind3", ""), tuple(subfields))


def _text(element: Element, warnings: list[str]) -> str:
    if not len(element):
        return element.text or ""
    if element[0].tag.lower() == _POSITION:
        if after := "".join(child.tail or "" for child in element).strip():
            warnings.append(_("Le texte « %(text)s », après un élément Pos, a été ignoré.") % {"text": quoted(after)})
        return element.text or ""
    warnings.append(_("La balise « %(name)s » a été retirée ; son texte est gardé.") % {"name": quoted(element[0].tag)})
    return "".join(element.itertext())


def _loose_text(element: Element) -> str:
    return "".join([element.text or "", *(child.tail or "" for child in element)]).strip()


def _unknown_elements(parent: Element, known: Container[str]) -> list[str]:
    """Return one warning for each name, since InterXMarc has dozens of `Attr` in a record."""
    texts: dict[str, list[str]] = {}
    for child in parent:
        if child.tag not in known and child.tag not in _NESTED:
            texts.setdefault(child.tag, []).extend("".join(child.itertext()).split())
    message = _("L’élément XML « %(name)s » n’est pas du MARC et a été ignoré : « %(text)s ».")
    return [message % {"name": quoted(name), "text": quoted(" ".join(words))} for name, words in texts.items()]


def opening(namespace: str) -> bytes:
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="{namespace}">\n'.encode()


def encode_marcxchange(record: MarcRecord) -> bytes:
    kind = "Authority" if record.is_authority else "Bibliographic"
    return _encode(record, f' format="{_FORMAT_NAMES[record.family]}" type="{kind}"')


def encode_marcxml(record: MarcRecord) -> bytes:
    return _encode(record, "")


def _encode(record: MarcRecord, attributes: str) -> bytes:
    lines = [f"<record{attributes}>", f"  <leader>{_escaped(record.guide)}</leader>"]
    for tag, indicators, subfields, value in record.zones:
        if value is not None:
            lines.append(f'  <controlfield tag="{tag}">{_escaped(value)}</controlfield>')
            continue
        lines.append(f'  <datafield tag="{tag}" ind1="{_ATTRIBUTE[indicators[0]]}" ind2="{_ATTRIBUTE[indicators[1]]}">')
        lines += [f'    <subfield code="{_ATTRIBUTE[code]}">{_escaped(text)}</subfield>' for code, text in subfields]
        lines.append("  </datafield>")
    text = "\n".join([*lines, "</record>\n"])
    if _UNWRITABLE.search(text):
        structure.refuse_characters(record, _UNWRITABLE)
    return text.encode()


def _escaped(text: str) -> str:
    # A parser would turn a bare carriage return into a line feed.
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;")


_ATTRIBUTE = {character: _escaped(character).replace('"', "&quot;") for character in map(chr, range(0x80))}
