"""The article that opens a title, and that filing skips."""

import re
from collections.abc import Iterable
from functools import cache

# A title is often not in the language of its text, so the words that are nothing but articles count in any language.
_IN_ANY_LANGUAGE = "the les le la l' une"
_BY_LANGUAGE = {
    "ara": "al- el-",
    "cat": "el els un una",
    "dut": "de het een",
    "eng": "a an",
    "fre": "un",
    "frm": "un",
    "fro": "li un",
    "ger": "der die das ein eine",
    "heb": "ha- he-",
    "ita": "il lo i gli un uno una un'",
    "por": "o a os as um uma",
    "spa": "el los las un una",
}
# These begin with an article that is filed.
_NAMES = (
    "La Bruyère",
    "La Fayette",
    "La Fontaine",
    "La Haye",
    "La Réunion",
    "La Rochefoucauld",
    "La Rochelle",
    "Las Vegas",
    "Le Corbusier",
    "Le Creusot",
    "Le Havre",
    "Le Mans",
    "Le Nôtre",
    "Los Angeles",
    "El Salvador",
)


_SHORT_WORD = re.compile(r"[\[(\"«“ ]*[A-Za-z]{1,4}[ '’-]")


def may_open_with_article(title: str) -> bool:
    """A quick test, which spares most titles the search for their language."""
    return _SHORT_WORD.match(title) is not None


def opening_article(title: str, language: str, is_romanized: bool, names: Iterable[str]) -> str:
    """Return the start of the title up to its first filed word. `names` are the record's own, such as « Le Havre »."""
    match = _articles(language if language in _BY_LANGUAGE else "", is_romanized).match(title)
    if match is None:
        return ""
    rest = title[match.start("article") :]
    known = (name.strip() for name in (*_NAMES, *names) if " " in name.strip() or "'" in name)
    return "" if any(rest.startswith(name) and not rest[len(name) :][:1].isalpha() for name in known) else match[0]


@cache
def _articles(language: str, is_romanized: bool) -> re.Pattern[str]:
    words = f"{_BY_LANGUAGE.get(language, '')} {'' if is_romanized else _IN_ANY_LANGUAGE}".split()
    forms = [word.replace("'", "['’] ?") if word[-1] in "'-" else f"{word} +" for word in words]
    return re.compile(rf"[\[(\"«“ ]*(?P<article>{'|'.join(forms) or '(?!)'})[\[(\"«“ ]*(?=\w)", re.IGNORECASE)
