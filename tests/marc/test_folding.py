import pytest

from catalog.definitions.shipped import shipped_definitions
from catalog.marc.folding import fold, plain
from catalog.marc.record import MARC21
from catalog.search import sort_title
from tests.exchange.files import MARC21_GUIDE
from tests.sample_records import authority, record


@pytest.mark.parametrize(
    ("text", "folded"),
    [
        ("ÉTÉ", "ete"),
        ("E\u0301te\u0301", "ete"),
        ("L’|Œuvre", "l'oeuvre"),
        ("Æsope ﬁn Straße", "aesope fin strasse"),
        ("Łódź Øresund İstanbul", "lodz oresund istanbul"),
        ("Ёлка", "елка"),
        ("ΟΔΌΣ οδός", "οδοσ οδοσ"),
        ("שָׁלוֹם", "שלום"),
        ("كِتَـاب", "كتاب"),
        ("Gorʹkij Qurʾān", "gorkij quran"),
        ("ＡＢＣ１ ｶﾞ", "abc1 ガ"),
        ("한국", "한국"),
        ("हिन्दी", "हिन्दी"),
        ("Ça coûte 5 €", "ca coute 5 €"),
        ("a\u0300\u033f b\u0340\u036f", "a b"),
        ("É\udcff", "e\udcff"),
        ("co\u00adop\u200f", "coop"),
    ],
)
def test_fold(text, folded):
    assert fold(text) == folded


def test_plain_keeps_only_words():
    assert plain(" « Qu’est-ce_que… » \x00 n° 5 \udcff") == "qu est ce que n 5"


@pytest.mark.parametrize(
    ("marc", "key"),
    [
        (record("245 1# $a Le |Monde $e hebdo"), "monde"),
        (record("245 1# $a Le Mans"), "le mans"),
        (record("245 1# $a [L'|Été]"), "ete"),
        (record("245 1# $a Fin |"), "fin"),
        (record("245 04 $a The law /", guide=MARC21_GUIDE, family=MARC21), "law"),
        (record("245 0# $a The law", guide=MARC21_GUIDE, family=MARC21), "the law"),
        (record("245 1# $a \x98Les \x9cÂnes de \x98la \x9cBrie"), "anes de brie"),
        (record("245 1# $a \x88L'\x89Île"), "ile"),
        (record("245 1# $a Die \x9cZeit"), "zeit"),
        (record("245 1# $a \x98Le\x9c"), "le"),
        (record("245 1# $a <<Das>> Boot"), "boot"),
        (record("245 1# $a <<Bonjour>> dit-il"), "bonjour dit il"),
        (record("245 04 $a \x98The \x9clawyers", guide=MARC21_GUIDE, family=MARC21), "lawyers"),
        (record("245 00 $a \x98The \x9clawyers", guide=MARC21_GUIDE, family=MARC21), "lawyers"),
        (authority("12345678", "110 ## $a \x98Les \x9cAmis"), "amis"),
        (authority("12345678", "110 ## $w 20..b..... $a Les |Amis $c Agen"), "amis agen"),
    ],
)
def test_sort_title(marc, key):
    assert sort_title(marc, shipped_definitions()[marc.format_code]) == key
