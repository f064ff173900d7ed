import unicodedata

import pytest

from catalog.exchange import UnreadableFile, read_bytes
from catalog.exchange.encodings import iso5426, marc8
from tests.exchange.files import MARC21_GUIDE, iso2709, marc21, needs_yaz, outline, records_in, title_of, written, yaz

DECLARES_MARC8 = "00000nas  2200000 i 4500"


def test_fault_14_utf8_that_declares_marc8():
    (entry,) = read_bytes(iso2709("Été à Montréal".encode(), DECLARES_MARC8))
    assert title_of(entry.record) == "Été à Montréal"
    assert entry.record.guide[9] == "a"
    assert "annonce le codage MARC-8, mais la notice est en UTF-8" in entry.warnings[0]


def test_fault_14_marc8_that_declares_utf8():
    (entry,) = read_bytes(iso2709(b"Soci\xe2et\xe2e \xe1a Montr\xe2eal", MARC21_GUIDE))
    assert title_of(entry.record) == "Société à Montréal"
    assert "est en MARC-8" in entry.warnings[0]


@pytest.mark.parametrize(
    ("data", "encoding"),
    [(b"\xc2Et\xc2e", "iso5426"), ("Été".encode("latin-1"), "windows-1252"), ("Été".encode(), "utf-8")],
)
def test_fault_15_the_right_text(data, encoding):
    reading = read_bytes(iso2709(data))
    assert [title_of(entry.record) for entry in reading] == ["Été"]
    assert reading.encoding == encoding


def test_fault_15_a_doubt_is_a_question_that_the_option_answers():
    data = iso2709(b"Bj\xf8rn \xe8")
    with pytest.raises(UnreadableFile, match=r"incertain.*« Bjłrn » en ISO 5426.*« Bjørn » en Windows-1252"):
        read_bytes(iso2709(b"Bj\xf8rn"))
    assert title_of(records_in(data, encoding="latin-1")[0]) == "Bjørn è"
    assert title_of(records_in(data, encoding="ISO 5426")[0]) == "Bjłrn Ł"


@pytest.mark.parametrize("encoding", ["mac-roman", "cp850"])
def test_old_desktop_encodings_are_read_with_a_warning(encoding):
    title = "Société générale d'études à Orléans"
    reading = read_bytes(iso2709(title.encode(encoding)))
    assert [title_of(entry.record) for entry in reading] == [title]
    assert "Vérifiez les lettres accentuées" in reading.warnings[0]


def test_joined_files_mix_encodings():
    title = "Société générale"
    reading = read_bytes(iso2709(title.encode()) + iso2709(b"Soci\xc2et\xc2e g\xc2en\xc2erale"))
    assert [title_of(entry.record) for entry in reading] == [title, title]
    assert "plusieurs codages" in reading.warnings[0]


def test_a_stray_byte_damages_one_record():
    good = iso2709("Société générale".encode())
    identifiers, problems = outline(good + iso2709("Société générale ".encode() + b"\xeb") + good)
    assert identifiers == ["X1", None, "X1"]
    assert "0xEB" in problems[0]


def test_text_that_is_already_garbled_is_kept_and_pointed_out():
    reading = read_bytes(iso2709("SociÃ©tÃ©".encode()))
    assert [title_of(entry.record) for entry in reading] == ["SociÃ©tÃ©"]
    assert "déjà abîmées" in reading.warnings[0]


def test_an_imposed_encoding_that_looks_wrong_is_pointed_out():
    assert "semble être en UTF-8" in read_bytes(iso2709("Société".encode()), encoding="latin-1").warnings[0]


@pytest.mark.parametrize("name", ["klingon", "rot13", "hex", "\x00"])
def test_unknown_encoding(name):
    with pytest.raises(UnreadableFile, match="Codage inconnu"):
        read_bytes(iso2709(b"x"), encoding=name)


def test_utf8_is_never_normalised():
    data = iso2709("é e\u0301".encode())
    assert written(records_in(data), "iso2709") == data


@pytest.mark.parametrize(
    ("decoder", "data"), [(iso5426, b"a\xff"), (iso5426, b"a\xc2\x1fb"), (marc8, b"a\xff"), (marc8, b"a\xe2\x1fb")]
)
def test_no_byte_is_dropped(decoder, data):
    with pytest.raises(UnicodeDecodeError):
        decoder.decode(data)


def titles_by_yaz(tmp_path, titles, source, target):
    output = yaz(tmp_path, b"".join(map(iso2709, titles)), "-f", source, "-t", target, "-o", "marc")
    return [data.partition(b"\x1fa")[2].removesuffix(b"\x1e") for data in output.split(b"\x1d")[:-1]]


@needs_yaz
def test_every_iso5426_byte_agrees_with_yaz(tmp_path):
    right_halves = (0xDE, 0xDF)  # yaz drops them
    samples = [b"x%bay" % bytes([byte]) for byte in range(0x80, 0x100) if byte not in right_halves] + [b"\xc5\xc8u"]
    for sample, theirs in zip(samples, titles_by_yaz(tmp_path, samples, "iso5426", "utf-8"), strict=True):
        try:
            ours = iso5426.decode(sample)
        except UnicodeDecodeError:
            ours = "xay"  # yaz drops a byte that has no character
        assert ours == unicodedata.normalize("NFC", theirs.decode()), sample


@needs_yaz
def test_marc8_reads_every_script_that_yaz_writes(tmp_path):
    titles = ["Łódź, été, Œuvre", "Вестник Европы", "Αθηνα", "ירושלים", "القاهرة", "中国 H₂O m²"]
    decomposed = [unicodedata.normalize("NFD", title).encode() for title in titles]
    encoded = titles_by_yaz(tmp_path, decomposed, "utf-8", "marc8")
    records = records_in(b"".join(iso2709(title, DECLARES_MARC8) for title in encoded))
    assert list(map(title_of, records)) == titles


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (b"n\xca  7, 48\xca 30', \xcaAland", "n° 7, 48°30', Åland"),
        (b"\xddt\xdesar \xddI\xdeUri\xc6i", "t\ufe20s\ufe21ar I\ufe20U\ufe21riĭ"),
        (b"ma\xddn\xdfga", "man\ufe22g\ufe23a"),
        (b"\xdd\xc7t\xde\xc7s", "t\ufe20\u0307s\ufe21\u0307"),
    ],
)
def test_iso5426_degree_signs_ties_and_double_tildes(data, text):
    assert title_of(records_in(iso2709(b"\xc2Et\xc2e " + data))[0]) == f"Été {text}"


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (b"d&#x2019;\xe2et\xe2e &#X20aC;", "d’été €"),
        (b"Timi&#x0219;oara &#x20BB7;", "Timișoara 𠮷"),
        (b"\xe2&#x0259;", "ə\u0301"),
        (b"m\x1bp2\x1bs \xe2&#x0259;", "m² ə\u0301"),
        (b"\xe2e &#x001F; &#xD800; &#xFFFFFF; &#233; &amp;", "é &#x001F; &#xD800; &#xFFFFFF; &#233; &amp;"),
    ],
)
def test_marc8_character_references(data, text):
    (entry,) = read_bytes(iso2709(data, DECLARES_MARC8))
    assert (title_of(entry.record), entry.record.guide[9], entry.warnings) == (text, "a", ())


def test_a_reference_in_a_utf8_file_is_text():
    plain, accented = b"d&#x2019;or", "été &#x2013;".encode()
    for guide in (MARC21_GUIDE, DECLARES_MARC8):
        titles = map(title_of, records_in(iso2709(plain, guide) + iso2709(accented, guide)))
        assert list(titles) == [plain.decode(), accented.decode()]


@pytest.mark.parametrize("syntax", ["iso2709", "text"])
def test_a_stored_reference_survives_its_export(syntax):
    (marc,) = records_in(written([marc21("d&#x2019;or", DECLARES_MARC8)], syntax))
    assert title_of(marc) == "d&#x2019;or"


def test_zones_stored_out_of_order_are_measured_in_the_file_s_bytes():
    body = b"00\x1faA\xf2hmad \xa1\xe2od\xe2z\x1eX1\x1e"
    directory = b"001%04d%05d245%04d00000\x1e" % (3, len(body) - 3, len(body) - 3)
    (marc,) = records_in(b"%05dnam  2200049 i 4500" % (50 + len(body)) + directory + body + b"\x1d")
    assert (marc.identifier, title_of(marc)) == ("X1", "Aḥmad Łódź")


def test_an_escape_character_in_intermarc_is_not_marc8():
    assert title_of(records_in(iso2709(b"\x1b$2.50"))[0]) == "\x1b$2.50"


def test_an_encoding_that_is_not_detected_is_a_question():
    data = iso2709("Texte imprimé".encode("gbk"))
    with pytest.raises(UnreadableFile, match="incertain"):
        read_bytes(data)
    assert title_of(records_in(data, encoding="gbk")[0]) == "Texte imprimé"


def test_a_doubtful_record_of_a_joined_file_is_read_like_those_before_it():
    clear = iso2709(b"Soci\xc2et\xc2e g\xc2en\xc2erale")
    records = records_in(iso2709("Été".encode()) * 5 + clear + iso2709(b"Gogol\xbd"))
    assert list(map(title_of, records[-2:])) == ["Société générale", "Gogolʹ"]


def test_the_real_files_joined_give_every_record(corpus):
    files = [(corpus / f"bnf-sample-{name}.mrc").read_bytes() for name in ("bib-utf8", "auth-iso5426", "bib-iso5426")]
    assert records_in(b"".join(files)) == [marc for data in files for marc in records_in(data)]


def test_the_question_shows_a_degree_sign_in_iso5426():
    with pytest.raises(UnreadableFile, match="« 48° » en ISO 5426"):
        read_bytes(iso2709(b"E 48\xca 30"))
