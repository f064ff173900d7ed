"""The readings that any target's rules may name in `read`. Each gives the value to write, or None if there is none."""

import gettext
import re
import tomllib
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pycountry

from catalog.conversion.source import SourceRecord
from catalog.support.resources import RESOURCES


class InPart(NamedTuple):
    text: str
    left: str  # a code of the source that `text` does not render: it is reported


Reading = Callable[[str, SourceRecord], str | InPart | None]

_STANDARD_NUMBER = re.compile(r"M?[0-9 -]+[Xx]?")
_SORTED_PERIOD = re.compile(r"\+\*.*\+:(.*):")
_DATE = re.compile(
    r"(?P<kind>[a-z]?)(?P<year>[0-9][0-9.]{3})(?:(?P<month>0[0-9]|1[0-2]|\.\.)(?P<day>[0-3][0-9]|\.\.)?)?0*"
)
_MONTHS = "janvier février mars avril mai juin juillet août septembre octobre novembre décembre"
_PERFORMERS = re.compile(r"([a-z]{2})([0-9]{2})?")
_ABBREVIATION = re.compile(r"(?:\.\.|\w\. .*|(?:^|[\s.'’-])\w|\b(?:etc|éd|coll|sér|hist|suppl|bull|rev|doc))\.$", re.I)


@cache
def shared_code_lists() -> Mapping[str, Mapping[str, str]]:
    return tomllib.loads(Path(__file__).with_name("codes.toml").read_text(encoding="utf-8"))


def listed(codes: Mapping[str, str]) -> Reading:
    return lambda value, _source: codes.get(value)


def matching(pattern: str) -> Reading:
    compiled = re.compile(pattern)
    return lambda value, _source: value if compiled.fullmatch(value) else None


def function_code(codes: Mapping[str, str], value: str) -> str | None:
    """A last digit other than 0 narrows a function, and the first names its family: `1XXX` is any performer."""
    if value in codes:
        return codes[value]
    broader = (codes.get(code) for code in (value[:3] + "0", value[:1] + "XXX") if re.fullmatch("[0-9]{4}", value))
    return next(filter(None, broader), None)


def _period(value: str, _source: SourceRecord) -> str:
    """`+* 1900......- 1999......+:20e siècle:` is a sort key, then the words to show."""
    match = _SORTED_PERIOD.fullmatch(value)
    return match[1] if match else value


def language_code(value: str) -> str | None:
    """The BnF's local codes, such as `mmm`, mean nothing or another language elsewhere."""
    local = shared_code_lists()["local languages"]
    return (local[value] or None) if value in local else value if value in _languages() else None


@cache
def _languages() -> frozenset[str]:
    listing = tomllib.loads((RESOURCES / "fixtures" / "code-lists" / "languages.toml").read_text(encoding="utf-8"))
    return frozenset(row["code"] for row in listing["codes"] if re.fullmatch("[a-z]{3}", row["code"]))


def _compact(value: str, _source: SourceRecord) -> str:
    return re.sub("[ -]", "", value) if _STANDARD_NUMBER.fullmatch(value) else value


def _date_in_words(value: str, _source: SourceRecord) -> str | InPart:
    """`d20150900` is a letter for the kind of date, then a year, a month and a day; zeros where they are unknown."""
    if not (match := _DATE.fullmatch(value)):
        return value
    month, day = (int((match[part] or "0").replace(".", "0")) for part in ("month", "day"))
    text = match["year"]
    if month:
        text = f"{'1er' if day == 1 else day or ''} {_MONTHS.split()[month - 1]} {text}".lstrip()
    return InPart(text, match["kind"]) if match["kind"] else text


def _performers(value: str, _source: SourceRecord) -> str | InPart | None:
    """A code of the BnF's own becomes "unspecified" in its family of instruments or voices."""
    if not (match := _PERFORMERS.fullmatch(value)):
        return None
    code, count = match[1], match[2] or ""
    families = shared_code_lists()["performers"]
    if code in families:
        return families[code] + count
    if code[0] not in families:
        return None
    return value if code[1] in families[code[0]] else InPart(f"{code[0]}n{count}", code)


def _without_final_stop(value: str, _source: SourceRecord) -> str:
    """Older links close their title with a full stop. That of an abbreviation or an ellipsis stays."""
    return value[:-1].rstrip() if value.endswith(".") and not _ABBREVIATION.search(value) else value


def _country_name(value: str, _source: SourceRecord) -> str:
    """The subfield holds a code, a name, or both."""
    code, _blank, name = value.partition(" ")
    return (name or _french_countries()[code]) if code in _french_countries() else value


@cache
def _french_countries() -> Mapping[str, str]:
    french = gettext.translation("iso3166-1", pycountry.LOCALES_DIR, languages=["fr"])
    return {each.alpha_2.lower(): french.gettext(each.name).partition(",")[0] for each in pycountry.countries}


@cache
def country_names() -> frozenset[str]:
    """In French, as they open the heading of a state's own bodies."""
    return frozenset({*_french_countries().values(), "Grande-Bretagne", "Russie", "URSS"})


def is_country_code(code: str) -> bool:
    return code in _french_countries()


READINGS: Mapping[str, Reading] = {
    "compact": _compact,
    "country name": _country_name,
    "date in words": _date_in_words,
    "language": lambda value, _source: language_code(value),
    "lower case": lambda value, _source: value.lower(),
    "no blanks": lambda value, _source: value.replace(" ", ""),
    "no brackets": lambda value, _source: value[1:-1] if value[:1] + value[-1:] == "[]" else value,
    "no final stop": _without_final_stop,
    "open dates": lambda value, _source: value.removesuffix("....") if value.endswith("-....") else value,
    "performers": _performers,
    "period": _period,
    "url": matching(r"https?://\S+"),
}
