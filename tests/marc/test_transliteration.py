import pytest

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
