"""The bytes of a text file as text."""

import codecs

from django.utils.translation import gettext as _

from catalog.exchange.encodings.charsets import is_mostly_utf8
from catalog.table_edits.editing import TablesRefused

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# What French spreadsheets write on Windows, on a Mac and "for MS-DOS".
_CODE_PAGES = ("cp1252", "mac-roman", "cp850")
# Each of those code pages gives these letters other bytes.
_COMMON_LETTERS = "éèêàç"
_SAMPLE_BYTES = 2_000


def decoded(data: bytes) -> str:
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        message = _("Ligne %(line)d : un caractère est illisible en %(encoding)s. Enregistrez le fichier en UTF-8.")
        raise TablesRefused([message % {"line": line, "encoding": encoding.upper()}]) from None
    if "\x00" in text:
        raise TablesRefused([_("Ce fichier n’est ni du texte, ni un classeur .xlsx, ni un schéma Avram.")])
    if "Ã©" in text and "é" not in text:
        message = _("Les accents du fichier sont abîmés (« Ã© » pour « é »). Rouvrez l’original en UTF-8.")
        raise TablesRefused([message])
    return text.replace("\ufeff", "").removesuffix("\x1a")


def _encoding(data: bytes) -> str:
    if marked := next((name for mark, name in _MARKS.items() if data.startswith(mark)), None):
        return marked
    sample = data[:_SAMPLE_BYTES]
    for name, high_bytes in (("utf-16-le", sample[1::2]), ("utf-16-be", sample[::2])):
        if high_bytes.count(0) > len(sample) / 3 and sample.count(0) < len(sample) * 2 / 3:
            return name
    if is_mostly_utf8(data):
        return "utf-8"
    return max(_CODE_PAGES, key=lambda name: _likeness_to_french(data.decode(name, "replace")))


def _likeness_to_french(text: str) -> tuple[bool, int]:
    return "libellé" in text.lower(), sum(map(text.count, _COMMON_LETTERS))
