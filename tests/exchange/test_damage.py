"""Text that was stored garbled gets a finding whose correction gives what was meant."""

import pytest

from catalog.exchange import UnreadableFile, read_bytes
from catalog.exchange.encodings.damage import damage_findings
from catalog.marc.corrections import corrected
from catalog.marc.findings import WARNING, Mode
from catalog.marc.record import MarcRecord, Zone
from catalog.marc.validation import validate
from catalog.wording.damage import WORDINGS
from catalog.wording.findings import describe
from tests.exchange.encoders import encoded
from tests.exchange.test_encoding_choice import INTERMARC_GUIDE, TITLES


def noted(*texts):
    return MarcRecord(INTERMARC_GUIDE, tuple(Zone("300", "  ", (("a", text),)) for text in texts))


def damage_in(marc):
    return list(damage_findings(marc, None, None))


def misread(text, encoding):
    return "".join(bytes([byte]).decode("windows-1252", "ignore") or chr(byte) for byte in encoded(text, encoding))


@pytest.mark.parametrize(
    ("code", "stored", "meant"),
    [
        ("floatingRing", "n \u030a 7 et n \u030a 8", "n° 7 et n° 8"),
        ("characterReference", "Pain d&#x2019;épice &#x2013; Ia&#x0219;i", "Pain d’épice – Iași"),
        *(
            ("misreadEncoding", misread(text, encoding), text)
            for encoding in ("marc-8", "iso5426", "utf-8")
            for text in ("Le pré vert", "Leçons de Maḥmūd", "Kitāb al-ṭabīkh")
        ),
        ("misreadEncoding", misread("Rossii︠a︡", "marc-8"), "Rossii︠a︡"),
        ("misreadEncoding", misread("Voyage à Lyon", "utf-8"), "Voyage à Lyon"),
        ("misreadEncoding", misread("Мир и война", "utf-8"), "Мир и война"),
        ("misreadEncoding", "L’École".encode().decode("latin-1"), "L’École"),
        ("misreadEncoding", "clÃ© í\xa0´í´ž é", "clé 𝄞 é"),
    ],
)
def test_the_correction_gives_what_was_meant(intermarc, code, stored, meant):
    marc = noted("Intact à l’été", stored)
    (finding,) = (each for each in validate(marc, intermarc, Mode.LOADED) if each.code in WORDINGS)
    assert (finding.severity, finding.code, finding.tag, finding.subfield) == (WARNING, code, "300", "a")
    assert meant.split()[-1] in describe(finding, intermarc)
    assert corrected(marc, finding) == noted("Intact à l’été", meant)
    assert damage_in(corrected(marc, finding)) == []


def test_a_slight_trace_counts_in_a_record_that_is_plainly_misread():
    slight = misread("Bühne", "marc-8")
    assert damage_in(noted(slight)) == []
    assert [each.detail for each in damage_in(noted(misread("Le pré", "marc-8"), slight))] == ["…pré", "Bühne"]


@pytest.mark.parametrize(
    "text",
    [
        *("Vallée du Drâa", "Kelâa des Sraghna", "Pâine şi sare", "« IRMÃ»", "MAÇÃ\xa0: poemas", "Blåaktig", "Mèo con"),
        *("R&D &#233; &#x0;", "Ångström", "DeÁngelis", "Sâo Paulo"),
    ],
)
def test_no_false_alarm(text):
    assert damage_in(noted(text)) == []


def test_no_false_alarm_in_many_languages():
    assert damage_in(noted(*TITLES, " ; ".join(TITLES))) == []


def test_no_false_alarm_on_the_real_records(corpus):
    count = 0
    for path in corpus.rglob("*.*"):
        try:
            records = [entry.record for entry in read_bytes(path.read_bytes()) if entry.record]
        except UnreadableFile:
            continue
        count += len(records)
        assert [finding.value for marc in records for finding in damage_in(marc)] == [], path.name
    assert count > 1000
