"""The msgids are French. `make messages` brings the catalogues up to date."""

import ast
import re
import shutil
from datetime import datetime
from pathlib import Path

import django
import polib
import pytest
from django.utils import formats, translation

from tests.installation import ROOT, Installation

PLACEHOLDER = re.compile(r"%\(\w+\)\d*[a-zA-Z]|%%|</?\w+>|\{\w+\}")
QUOTED = re.compile(r"«\s(.+?)\s»")


def catalogue_path(language, root=ROOT):
    return root / "locale" / language / "LC_MESSAGES" / "django.po"


def key(entry):
    return entry.msgctxt, entry.msgid, entry.msgid_plural


def french_forms(entry):
    return [entry.msgid, entry.msgid_plural] if entry.msgid_plural else [entry.msgid]


def translated_forms(entry):
    return list(entry.msgstr_plural.values()) if entry.msgid_plural else [entry.msgstr]


def shown_forms(entry):
    """What Django answers in the active language, for one and for two."""
    if entry.msgid_plural:
        return [shown_for(entry, count) for count in (1, 2)]
    return [translation.pgettext(entry.msgctxt, entry.msgid) if entry.msgctxt else translation.gettext(entry.msgid)]


def shown_for(entry, count):
    if entry.msgctxt:
        return translation.npgettext(entry.msgctxt, entry.msgid, entry.msgid_plural, count)
    return translation.ngettext(entry.msgid, entry.msgid_plural, count)


@pytest.fixture(scope="module")
def entries():
    return polib.pofile(catalogue_path("en"))


@pytest.fixture(scope="module")
def pairs(entries):
    return [pair for entry in entries for pair in zip(french_forms(entry), translated_forms(entry), strict=True)]


@pytest.mark.skipif(not shutil.which("xgettext"), reason="xgettext (GNU gettext) is not installed")
def test_the_catalogue_has_the_messages_of_the_source_and_no_other(entries, tmp_path):
    for name in ("catalog", "editor", "templates"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / "locale").mkdir()
    Installation(tmp_path).run("makemessages", "--locale", "en")
    extracted = polib.pofile(catalogue_path("en", tmp_path))
    assert {key(entry) for entry in extracted} == {key(entry) for entry in entries}, "Run `make messages`"


def test_no_message_hides_from_xgettext(entries):
    """It does not look inside an f-string."""
    asked = {
        argument.value
        for package in ("catalog", "editor")
        for path in (ROOT / package).rglob("*.py")
        for call in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(call, ast.Call) and re.fullmatch(r"_|n?gettext(_lazy|_noop)?", getattr(call.func, "id", ""))
        for argument in call.args[:1]
        if isinstance(argument, ast.Constant)
    }
    assert asked
    assert asked - {entry.msgid for entry in entries} == set()


def test_every_message_is_translated(entries):
    assert [entry.msgid for entry in entries if not entry.translated()] == []


def test_placeholders_and_markup_are_kept(pairs):
    assert [pair for pair in pairs if len({tuple(sorted(PLACEHOLDER.findall(text))) for text in pair}) > 1] == []


def test_english_has_english_punctuation(pairs):
    assert [english for _, english in pairs if re.search(r"[«»\u00a0\u202f]|\s[:;?!]", english)] == []


def test_english_says_guide_and_zone(pairs):
    """MARC 21's words for them appear only as the quoted keys of a file."""
    assert [english for _, english in pairs if re.search(r"(?i)(?<![“(])\b(leader|fields?)\b", english)] == []


def test_a_quoted_label_is_quoted_in_english(pairs):
    english_for = dict(pairs)
    quoted = [(label, english) for french, english in pairs for label in QUOTED.findall(french) if label in english_for]
    assert quoted
    assert [english for label, english in quoted if f"“{english_for[label]}”" not in english] == []


@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_compiled_catalogue_equals_its_source(language):
    path = catalogue_path(language)
    source, compiled = polib.pofile(path), polib.mofile(path.with_suffix(".mo"))
    assert {key(e): translated_forms(e) for e in compiled} == {key(e): translated_forms(e) for e in source}
    assert compiled.metadata == source.metadata


def test_french_is_shown_as_written(entries):
    """Neither our English nor an entry of another catalogue, whose English msgid is spelt like our French."""
    with translation.override("fr"):
        assert [entry.msgid for entry in entries if shown_forms(entry) != french_forms(entry)] == []


def test_english_is_shown_as_translated(entries):
    with translation.override("en"):
        assert [entry.msgid for entry in entries if shown_forms(entry) != translated_forms(entry)] == []


@pytest.mark.parametrize(("language", "like"), [("fr", 1), ("en", 2)])
def test_zero_is_singular_in_french_and_plural_in_english(entries, language, like):
    plurals = [entry for entry in entries if entry.msgid_plural]
    assert plurals
    with translation.override(language):
        assert [entry.msgid for entry in plurals if shown_for(entry, 0) != shown_for(entry, like)] == []


def test_djangos_own_messages_stay_as_they_are_in_english():
    """Neither French, the default language, nor our translation of a French word that is also an English one."""
    msgids = set()
    for path in Path(django.__file__).parent.glob("**/locale/fr/LC_MESSAGES/django.mo"):
        msgids |= {entry.msgid for entry in polib.mofile(path) if not entry.msgid_plural}
    assert "This field is required." in msgids
    with translation.override("en"):
        assert [msgid for msgid in msgids if translation.gettext(msgid) != msgid] == []


@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_day_comes_before_the_month(language):
    with translation.override(language):
        assert formats.date_format(datetime(2026, 3, 4, 17, 5), "SHORT_DATETIME_FORMAT") == "04/03/2026 17:05"
