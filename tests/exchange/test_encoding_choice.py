"""What decides a record's encoding: its declaration and its file, then the look of its text, or else the user."""

import io
import random
import tracemalloc

import pytest

from catalog.exchange import UnreadableFile, read, read_bytes
from catalog.exchange.source import HEAD_BYTES
from tests.exchange.encoders import encoded
from tests.exchange.files import MARC21_GUIDE, iso2709, outline, records_in, title_of

INTERMARC_GUIDE = "00000n01s 2200000  145a "
DECLARES_MARC8 = "00000nas  2200000 i 4500"
FRENCH = ["Éléments de géométrie", "Poésies complètes d'un élève", "Leçons sur l'électricité"]
TITLES = [
    *FRENCH,
    "Où va l'Europe ?", "Œuvres mêlées", "L’homme à la fenêtre", "Bulletin n° 12", "SOCIÉTÉ GÉNÉRALE", "Prix : £4.50",
    "Über die Größe der Städte", "Österreich und seine Nachbarn", "Historia de España", "¿Qué pasó aquí?",
    "Introdução às religiões", "Città e società", "Història de la llengua", "Sønderjyske årbøger", "Från älv till sjö",
    "Þjóðsögur og ævintýri", "Kansanrunoja ja sävelmiä", "België in oorlog", "Stair na hÉireann", "Brezhoneg bremañ",
    "Dějiny českého písemnictví", "Życie codzienne w Łodzi", "Povijest hrvatske književnosti", "Časopis za zgodovino",
    "Erdélyi történetek és művek", "Istoria ţării româneşti", "Türk edebiyatı sözlüğü", "Lietuvių kalbos žodynas",
    "Latviešu tautas ticējumi", "Gjuha shqipe në shkollë", "Lịch sử văn học Việt Nam", "Đường về quê mẹ", "Đường xa",
    "Tārīkh al-ṭibb ʻinda al-ʻArab", "Dīwān Aḥmad Shawqī", "Ṭabaqāt al-shuʻarāʼ", "Shire ḥol", "Ḥidushe ha-Ritba",
    "Toldot ha-ḳehilah ṿe-ḥakhameha", "Mahābhārata : Śāntiparva", "Kṛṣṇa-līlā", "Tōkyō no rekishi", "Hanʼguk ŭi yŏksa",
    "Zhōngguó wénxué", "Ekonomicheskai︠a︡ istorii︠a︡", "T︠S︡arskiĭ putʹ", "Russkaâ žiznʹ", "Hē historia tōn Hellēnōn",
]  # fmt: skip
# Each encoding under the Guides that files really give it.
KINDS = [
    ("utf-8", INTERMARC_GUIDE),
    ("utf-8", DECLARES_MARC8),
    ("iso5426", INTERMARC_GUIDE),
    ("marc-8", DECLARES_MARC8),
    ("marc-8", MARC21_GUIDE),
    *(
        (encoding, guide)
        for encoding in ("windows-1252", "mac-roman", "cp850")
        for guide in (INTERMARC_GUIDE, MARC21_GUIDE)
    ),
]


def file_of(titles, encoding, guide=INTERMARC_GUIDE):
    return b"".join(iso2709(encoded(title, encoding), guide) for title in titles)


def titles_in(data, **options):
    return [title_of(marc) for marc in records_in(data, **options)]


def right_or_asked(titles, encoding, guide):
    """Whether a question was asked, of which an answer gives the right text."""
    data = file_of(titles, encoding, guide)
    try:
        reading = read_bytes(data)
        got = [entry.record and title_of(entry.record) for entry in reading]
        choices = reading.encoding_choices
    except UnreadableFile as question:
        got, choices = [None] * len(titles), question.choices
    assert [title or right for title, right in zip(got, titles, strict=True)] == titles
    if None in got:
        (answer,) = (choice.answer for choice in choices if choice.answer.endswith(encoding))
        assert titles_in(data, encoding=answer) == titles
    return None in got


@pytest.mark.parametrize(("encoding", "guide"), KINDS)
def test_titles_in_many_languages_come_back_right_or_raise_the_question(encoding, guide):
    seeded = random.Random(2709)
    titles = [title for title in TITLES if encoded(title, encoding)]
    assert len(titles) >= 18
    alone = [right_or_asked([title], encoding, guide) for title in titles]
    for _round in range(40):
        right_or_asked(seeded.sample(titles, seeded.randint(2, 4)), encoding, guide)
    for _round in range(5):
        assert not right_or_asked(seeded.sample(titles, 15), encoding, guide)
    assert sum(alone) <= (0 if encoding == "utf-8" or guide == DECLARES_MARC8 else len(titles) * 0.6)


@pytest.mark.parametrize(("encoding", "guide"), [("marc-8", DECLARES_MARC8), ("iso5426", INTERMARC_GUIDE)])
def test_a_file_in_its_format_s_own_encoding_gives_no_warning(encoding, guide):
    titles = [title for title in TITLES if encoded(title, encoding)]
    reading = read_bytes(file_of(titles, encoding, guide))
    assert [(title_of(entry.record), entry.warnings) for entry in reading] == [(title, ()) for title in titles]
    assert (reading.encoding, reading.warnings) == (encoding, [])


@pytest.mark.parametrize("syntax", ["=LDR  {guide}\n=245  00$a{title}\n\n", "000 {guide}\n245 00 $a {title}\n\n"])
def test_a_text_file_declares_its_encoding_too(syntax):
    assert titles_in(encoded(syntax.format(guide=DECLARES_MARC8, title="Shire ḥol čas"), "marc-8")) == ["Shire ḥol čas"]


def test_a_file_whose_leaders_are_wrong_is_read_by_a_guess_that_says_so():
    entries = list(read_bytes(file_of([*FRENCH, "école"], "windows-1252", DECLARES_MARC8)))
    assert [title_of(entry.record) for entry in entries] == [*FRENCH, "école"]
    assert all("laisse supposer que la notice est en Windows-1252" in " ".join(entry.warnings) for entry in entries)
    assert [len(entry.warnings) for entry in entries] == [1] * 4


def test_a_record_unlike_its_file_is_named_and_its_encoding_called_a_guess():
    usual = file_of(FRENCH, "iso5426")
    entries = list(read_bytes(usual + file_of(["Société générale"], "windows-1252") + usual))
    assert [title_of(entry.record) for entry in entries] == [*FRENCH, "Société générale", *FRENCH]
    assert [entry.number for entry in entries if entry.warnings] == [4]
    assert "supposition" in entries[3].warnings[0]


def test_the_second_of_two_joined_files_has_its_own_encoding():
    data = file_of(FRENCH * 9, "iso5426") + file_of([*FRENCH, "Bjørn"], "windows-1252")
    assert titles_in(data)[-1] == "Bjørn"


def test_one_odd_letter_does_not_change_a_record_s_encoding():
    entries = list(read_bytes(file_of([*FRENCH, "Gm̈are"], "marc-8", DECLARES_MARC8)))
    assert title_of(entries[3].record) == "Gm̈are"
    assert "« Gèmare » en Windows-1252" in entries[3].warnings[0]


@pytest.mark.parametrize("with_others", [False, True])
@pytest.mark.parametrize(
    ("encoding", "guide", "fault"),
    [
        ("marc-8", DECLARES_MARC8, b" \xe3"),
        ("marc-8", DECLARES_MARC8, b" \xfc x"),
        ("marc-8", DECLARES_MARC8, b"\x92s"),
        ("iso5426", INTERMARC_GUIDE, b" \xfe x"),
        ("utf-8", MARC21_GUIDE, b" \xe9"),
        ("utf-8", INTERMARC_GUIDE, b" \xc3"),
        ("utf-8", MARC21_GUIDE, b" \xed\xa1\x82"),
    ],
)
def test_one_bad_byte_is_named_and_changes_no_encoding(encoding, guide, fault, with_others):
    others = file_of(FRENCH if with_others else ["Plain"], encoding, guide)
    identifiers, (problem,) = outline(others + iso2709(encoded("Le pré vert", encoding) + fault, guide))
    assert identifiers[-1] is None
    assert f"0x{fault.strip()[0]:02X}" in problem


@pytest.mark.parametrize(("encoding", "guide"), [("utf-8", MARC21_GUIDE), ("marc-8", DECLARES_MARC8)])
def test_a_bad_byte_is_named_when_the_record_has_no_other_accent(encoding, guide):
    _identifiers, (problem,) = outline(file_of(FRENCH, encoding, guide) + iso2709(b"Le caf\xe9", guide))
    assert "0xE9" in problem


@pytest.mark.parametrize("guide", [INTERMARC_GUIDE, DECLARES_MARC8])
@pytest.mark.parametrize(
    ("title", "encoding"), [("Война и мир", "cp1251"), ("Ιστορία των Ελλήνων", "cp1253"), ("中国文学史", "gbk")]
)
def test_the_code_page_of_another_script_is_a_question(title, encoding, guide):
    data = file_of([title] * 3, encoding, guide)
    with pytest.raises(UnreadableFile, match=r"incertain.*un autre"):
        read_bytes(data)
    assert titles_in(data, encoding=encoding) == [title] * 3


def test_cesu8_is_read_and_pointed_out():
    (entry,) = read_bytes(iso2709(b"\xed\xa0\xb4\xed\xb4\x9e et cl\xc3\xa9", MARC21_GUIDE))
    assert title_of(entry.record) == "𝄞 et clé"
    assert "0xED 0xA0 0xB4" in entry.warnings[0]


def test_windows_text_that_is_valid_utf8_by_chance_is_read_like_its_file():
    titles = [*FRENCH, "CAFÉ\xa0: guide"]
    assert titles_in(file_of(titles, "windows-1252")) == titles


def test_the_answer_for_one_doubtful_record_leaves_the_others_alone():
    data = file_of(FRENCH, "utf-8") + file_of(["Bjørn"], "windows-1252")
    reading = read_bytes(data)
    assert "« Bjørn » en Windows-1252 (--encoding detect,windows-1252)" in list(reading)[3].problem
    assert titles_in(data, encoding="detect,windows-1252") == [*FRENCH, "Bjørn"]


PLAIN = iso2709(b"x" * 5000) * (2 * HEAD_BYTES // 5000)


def test_the_end_of_a_long_file_settles_its_start():
    assert titles_in(file_of(["Ḥol"], "iso5426") + PLAIN + file_of(FRENCH, "iso5426"))[0] == "Ḥol"


def test_a_doubt_at_the_end_of_a_long_file_is_asked_before_any_record_is_given():
    with pytest.raises(UnreadableFile, match="incertain"):
        read_bytes(PLAIN + file_of(["Bjørn", "Sørby"], "windows-1252"))


def test_a_stream_that_cannot_go_back_is_judged_record_by_record():
    class Pipe(io.BytesIO):
        def seekable(self):
            return False

    reading = read(Pipe(PLAIN + file_of(FRENCH, "iso5426")))
    assert [title_of(entry.record) for entry in reading][-3:] == FRENCH


def test_looking_ahead_keeps_nothing():
    stream = io.BytesIO(PLAIN * 20 + file_of(FRENCH, "iso5426"))
    tracemalloc.start()
    reading = read(stream)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (reading.encoding, peak < 8 * HEAD_BYTES) == ("iso5426", True)


def xml_of(title, declaration=b""):
    record = b'<record><leader>%b</leader><datafield tag="245" ind1="0" ind2="0"><subfield code="a">%b</subfield></datafield></record>'  # noqa: E501
    plain = record % (MARC21_GUIDE.encode(), b"x" * 5000) * 60
    return declaration + b"<collection>" + plain + record % (MARC21_GUIDE.encode(), title) + b"</collection>"


@pytest.mark.parametrize(("encoding", "declared"), [("utf-8", b"ISO-8859-1"), ("windows-1252", b"UTF-8")])
def test_xml_that_belies_its_declaration_far_from_its_start(encoding, declared):
    reading = read_bytes(xml_of(FRENCH[0].encode(encoding), b'<?xml version="1.0" encoding="%b"?>' % declared))
    assert (title_of(list(reading)[-1].record), reading.encoding) == (FRENCH[0], encoding)
    assert ("supposer" in reading.warnings[0]) == (encoding != "utf-8")


def test_xml_in_doubt_is_a_question():
    data = xml_of("Mała wieś, Śląsk".encode("iso-8859-2"))
    with pytest.raises(UnreadableFile, match="incertain"):
        read_bytes(data)
    assert titles_in(data, encoding="iso-8859-2")[-1] == "Mała wieś, Śląsk"
