"""The readings that the tables name in `read`. Each gives the MARC 21 value, or None if there is none."""

import gettext
import re
from collections.abc import Callable, Mapping
from functools import cache

import pycountry

from catalog.conversion.table import code_lists
from catalog.definitions.shipped import shipped_definitions
from catalog.marc.record import MARC21

BNF = "FrPBN"  # in the MARC code list for organizations

BNF_NUMBER = "[1-7][0-9]{7}"  # a number that starts with 8 or 9 is local

_STANDARD_NUMBER = re.compile(r"M?[0-9 -]+[Xx]?")
_ISNI = re.compile(r"ISNI(\d{15}[\dX])")
_SORTED_PERIOD = re.compile(r"\+\*.*\+:(.*):")


def _record_number(value: str) -> str | None:
    return f"({BNF}){value}" if re.fullmatch(BNF_NUMBER, value) else None


def _isni(value: str) -> str | None:
    match = _ISNI.fullmatch(value)
    return f"https://isni.org/isni/{match[1]}" if match else None


def _period(value: str) -> str:
    """`+* 1900......- 1999......+:20e siècle:` is a sort key, then the words to show."""
    match = _SORTED_PERIOD.fullmatch(value)
    return match[1] if match else value


def _language(value: str) -> str | None:
    """The BnF's local codes, such as `mmm`, mean nothing or another language elsewhere."""
    return value if value in shipped_definitions()[MARC21].code_lists["marc-languages"].by_code else None


def _compact(value: str) -> str:
    return re.sub("[ -]", "", value) if _STANDARD_NUMBER.fullmatch(value) else value


def _year(value: str) -> str | None:
    return re.sub(r"\D", "u", value) if re.fullmatch(r"[0-9][0-9.? ]{3}", value) else None


def _matching(pattern: str) -> Callable[[str], str | None]:
    return lambda value: value if re.fullmatch(pattern, value) else None


def _listed(name: str) -> Callable[[str], str | None]:
    return lambda value: code_lists()[name].get(value)


READINGS: Mapping[str, Callable[[str], str | None]] = {
    "": lambda value: value,
    "compact": _compact,
    "content": _listed("content"),
    "country": _listed("country"),
    "date": _matching(r"[0-9]{6}"),
    "isni": _isni,
    "language": _language,
    "media": _listed("media"),
    "open dates": lambda value: value.removesuffix("....") if value.endswith("-....") else value,
    "period": _period,
    "record number": _record_number,
    "relator": _listed("relator"),
    "url": _matching(r"https?://\S+"),
    "year": _year,
}


@cache
def country_names() -> frozenset[str]:
    """In French, as they open the heading of a state's own bodies."""
    french = gettext.translation("iso3166-1", pycountry.LOCALES_DIR, languages=["fr"])
    names = {french.gettext(country.name).partition(",")[0] for country in pycountry.countries}
    return frozenset(names | {"Grande-Bretagne", "URSS"})
