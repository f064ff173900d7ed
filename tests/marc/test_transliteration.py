from itertools import pairwise
from unicodedata import normalize

import pytest
import regex

from catalog.exchange import read_bytes
from catalog.marc.parallel import is_non_latin
from catalog.marc.transliteration import transliterate


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Съешь же ещё этих мягких булок, да выпей чаю", "Sʺešʹ že eŝë ètih mâgkih bulok, da vypej čaû"),
        ("ЦАРЬ ФЁДОР", "CARʹ FËDOR"),
        ("Україна, Європа, ґанок", "Ukraïna, Êvropa, g̀anok"),
        ("Ђорђе Љубић, Џеп", "Đorđe L̂ubić, D̂ep"),
        ("Вѣстникъ", "Věstnikʺ"),
        ("Қазақ", "Ķazaķ"),
        ("Толстои\u0306 ѝ", "Tolstoj ì"),
    ],
)
def test_cyrillic_follows_iso_9(text, expected):
    assert transliterate(text, "Cyrl") == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Ελληνική Δημοκρατία", "Ellīnikī́ Dīmokratía"),
        ("Ευαγγέλιο του αυτού", "Euaggélio tou autoú"),
        ("Θεός ΘΕΟΣ Θ. Ψυχή", "Theós THEOS Th. Psychī́"),
        ("προϋπόθεση, άυλος", "proÿpóthesī, áylos"),
        ("Ὅμηρος, οἱ, Αἵρεσις, ῥόδον, ἀρετῆς", "Hómīros, hoi, Haíresis, rhódon, aretī̂s"),
    ],
)
def test_greek_follows_iso_843(text, expected):
    assert transliterate(text, "Grek") == expected


def test_everything_else_is_left_as_typed():
    assert transliterate("Η |γη  e\u0301 ; мир", "Grek") == "Ī |gī  e\u0301 ; мир"
    assert transliterate("«|Мир» e\u0301 γη", "Cyrl") == "«|Mir» e\u0301 γη"


@pytest.mark.parametrize("script", ["Arab", "Latn", ""])
def test_other_scripts_have_no_proposal(script):
    assert transliterate("كتاب", script) is None


def cyrillic_pairs(corpus):
    """(Cyrillic, the BnF's Latin) for each subfield of a zone that follows its declared ISO transliteration."""
    for name in ("bnf-sample-bib-utf8.mrc", "sru-periodiques.xml", "sru-sound.xml", "sru-anl-gracq.xml"):
        for entry in read_bytes((corpus / name).read_bytes()):
            for latin, original in pairwise(entry.record.zones):
                if latin.tag == original.tag and (latin.first("w") or "")[4:6] == "ba" and not is_non_latin(latin):
                    for (code, theirs), (own_code, text) in zip(latin.subfields, original.subfields, strict=False):
                        if code == own_code and regex.search(r"\p{Cyrillic}", text):
                            yield text, theirs


def test_agreement_with_the_bnf_is_what_the_docs_say(corpus, request):
    pairs = set(cyrillic_pairs(corpus))
    agreed = sum(normalize("NFC", transliterate(text, "Cyrl")) == normalize("NFC", theirs) for text, theirs in pairs)
    manual = (request.config.rootpath / "docs" / "transliteration.md").read_text(encoding="utf-8")
    assert f"{agreed} of {len(pairs)} distinct subfields ({agreed / len(pairs):.0%})" in manual
