import pytest

from catalog.marc.scripts import is_mostly_non_latin, script_of

SAMPLES = {
    "Arab": "كتاب", "Armn": "գիրք", "Beng": "বই", "Cyrl": "книга", "Deva": "किताब", "Egyp": "𓀀𓁐", "Ethi": "መጽሐፍ",
    "Geor": "წიგნი", "Grek": "βιβλίο", "Gujr": "પુસ્તક", "Guru": "ਕਿਤਾਬ", "Hang": "책", "Hani": "書", "Hebr": "ספר",
    "Hira": "ほん", "Kana": "ノート", "Khmr": "សៀវភៅ", "Knda": "ಪುಸ್ತಕ", "Laoo": "ປຶ້ມ", "Latn": "Été", "Mlym": "പുസ്തകം",
    "Mong": "ᠨᠣᠮ", "Mymr": "စာအုပ်", "Orya": "ବହି", "Sinh": "පොත", "Syrc": "ܟܬܒܐ", "Taml": "நூல்", "Telu": "పుస్తకం",
    "Thai": "หนังสือ", "Tibt": "དེབ", "Zzzz": "ᏣᎳᎩ",
}  # fmt: skip


@pytest.mark.parametrize(("script", "text"), SAMPLES.items())
def test_each_script_is_recognised(script, text):
    assert script_of(f"[{text}], 1999") == script
    assert is_mostly_non_latin(text) == (script != "Latn")


@pytest.mark.parametrize(
    ("text", "script"),
    [
        ("", None),
        ("1914-1918 | ʿ ʹ ٣", None),
        ("Вестник XX века", "Cyrl"),
        ("Le nombre π", "Latn"),
        ("はじめての日本", "Hani"),
        ("アニメのせかい", "Hani"),
        ("韓國文學의 이해", "Hang"),
        ("ab вг", "Cyrl"),
    ],
)
def test_the_dominant_script_wins(text, script):
    assert script_of(text) == script


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", False),
        ("Revue", False),
        ("ʿʾʹʺ a", False),
        ("Ḥayāt al-ʿArab", False),
        ("e\u0301\u0323\u0304", False),
        ("ab вг", False),
        ("ab вгд", True),
        ("Oкуджава", True),
    ],
)
def test_non_latin_letters_must_outnumber_latin_ones(text, expected):
    assert is_mostly_non_latin(text) is expected
