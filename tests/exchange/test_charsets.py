import unicodedata

import pytest

from catalog.exchange import UnreadableFile, read_bytes
from catalog.exchange.encodings import iso5426, marc8
from tests.exchange.files import MARC21_GUIDE, iso2709, needs_yaz, outline, records_in, title_of, written, yaz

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
    samples = [b"x%bay" % bytes([byte]) for byte in range(0x80, 0x100)] + [b"\xc5\xc8u", b"n\xca 1"]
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
    with pytest.raises(UnreadableFile, match="« 48 \u030a » en ISO 5426"):
        read_bytes(iso2709(b"E 48\xca 30"))
