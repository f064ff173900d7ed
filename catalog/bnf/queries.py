"""What a cataloguer types, as a CQL query. Each function raises ValueError with a message if it cannot be one."""

import re
import unicodedata

from django.utils.translation import gettext as _
from stdnum import ean, isbn, issn

from catalog.marc.record import FILING_BAR

_ISSN = re.compile(r"(?:ISSN[\s:]*)?([0-9]{4})[\s\u2010-\u2015-]?([0-9]{3}[0-9X])", re.I)
_ARK = re.compile(r"(?:^|ark:/?12148/)(cb[0-9]{8}[0-9a-z])(?![0-9a-z])", re.I)
_NUMBER = re.compile(r"(?:FRBNF)?([0-9]{8})[0-9X]?", re.I)
_BAR_CODE = re.compile(r"(?:(?:ISBN|EAN)(?:-?1[03])?[\s:]*)?((?:[0-9][\s\u2010-\u2015-]?){9,12}[0-9X])", re.I)
# What a scanner types for the ten digits when it takes a French keyboard for an American one.
_UNSHIFTED = "à&é\"'(-è_ç"
_CQL_SIGNS = '"\\*?^'
# Without this the BnF leaves out the authorities that it has not yet validated.
_ANY_STATUS = 'aut.status any "validated sparse"'


def by_title(text: str) -> str:
    return f'bib.title all "{_words(text)}"'


def by_issn(text: str) -> str:
    match = _ISSN.fullmatch(text.strip())
    if not match or not issn.is_valid(number := f"{match[1]}-{match[2].upper()}"):
        message = _("« %(text)s » n’est pas un ISSN valide. Vérifiez chaque chiffre, ou cherchez par titre.")
        raise ValueError(message % {"text": text.strip()})
    return f'bib.issn adj "{number}"'


def by_ark(text: str, base: str = "bib") -> str:
    match = _ARK.search(text.strip())
    if not match:
        raise ValueError(_("Un ARK du catalogue de la BnF s’écrit « ark:/12148/cb », puis neuf caractères."))
    return f'{base}.persistentid any "ark:/12148/{match[1].lower()}"'


def by_anything(text: str) -> str:
    """Return a query by ISSN or ARK if the text has the shape of one, or else by title."""
    if _ISSN.fullmatch(text.strip()):
        return by_issn(text)
    return by_ark(text) if _is_ark(text) else by_title(text)


def by_bar_code(text: str) -> list[str]:
    """An ISBN is sought in both its lengths, then as a bar code: a record may hold only one or the other."""
    match = _BAR_CODE.fullmatch(_as_scanned(text.strip()))
    digits = re.sub("[^0-9X]", "", match[1].upper()) if match else ""
    if isbn.is_valid(digits):
        return [f'bib.fuzzyIsbn all "{digits}"', f'bib.ean all "{isbn.to_isbn13(digits)}"']
    if ean.is_valid(digits):
        return [f'bib.ean all "{digits}"']
    message = _(
        "« %(text)s » n’est ni un ISBN ni un code à barres valide. Vérifiez chaque chiffre, ou cherchez par titre."
    )
    raise ValueError(message % {"text": text.strip()})


def _as_scanned(text: str) -> str:
    is_unshifted = len(text) in (12, 13) and set(text) <= set(_UNSHIFTED)
    return text.translate(str.maketrans(_UNSHIFTED, "0123456789")) if is_unshifted else text


def for_records(text: str, author: str = "") -> list[str]:
    """The queries that the shape of the text calls for, to be tried in turn until one finds something."""
    text = text.strip()
    if not text:
        return [with_author("", author)]
    if _BAR_CODE.fullmatch(_as_scanned(text)):
        return by_bar_code(text)
    if number := re.fullmatch(r"FRBNF([0-9]{8})[0-9X]*|([0-9]{8})", text, re.I):
        # Eight digits may also be an ISSN without its hyphen.
        return [*([by_issn(text)] if issn.is_valid(text) else []), for_record(number[1] or number[2])]
    return [by_anything(text) if _ISSN.fullmatch(text) or _is_ark(text) else with_author(text, author)]


def with_author(title: str, author: str) -> str:
    if not author.strip():
        return by_title(title)
    by_author = f'bib.author all "{_words(author)}"'
    return f"({by_author}) and ({by_title(title)})" if title.strip() else by_author


def for_authorities(text: str, record_type: str) -> str:
    """Search by number or ARK if the text has the shape of one, or else by the words of a heading or a variant."""
    if _NUMBER.fullmatch(text.strip()):
        clause = _by_number(text)
    else:
        clause = by_ark(text, "aut") if _is_ark(text) else f'aut.accesspoint all "{_words(text)}"'
    of_type = f'(aut.type any "{_words(record_type).lower()}") and ' if record_type else ""
    return f"{of_type}({clause}) and ({_ANY_STATUS})"


def for_authority(number: str) -> str:
    return f"({_by_number(number)}) and ({_ANY_STATUS})"


def for_record(number: str) -> str:
    match = _NUMBER.fullmatch(number.strip())
    if not match:
        raise ValueError(_("Un numéro de notice de la BnF a huit chiffres."))
    return f'bib.recordid any "{match[1]}"'


def _by_number(text: str) -> str:
    match = _NUMBER.fullmatch(text.strip())
    if not match:
        raise ValueError(_("Un numéro d’autorité de la BnF a huit chiffres."))
    return f'aut.recordid any "{match[1]}"'


def _is_ark(text: str) -> bool:
    return "ark:/" in text.lower() or bool(_ARK.search(text.strip()))


def _words(text: str) -> str:
    text = unicodedata.normalize("NFC", text).replace(FILING_BAR, "")
    kept = "".join(" " if sign in _CQL_SIGNS or unicodedata.category(sign) in ("Cc", "Cs") else sign for sign in text)
    if not any(map(str.isalnum, kept)):
        raise ValueError(_("Saisissez au moins un mot."))
    return " ".join(kept.split())
