"""What a record declares about its encoding, and what its bytes and those of its file show."""

import codecs
import re
from collections import Counter
from collections.abc import Iterable

from catalog.exchange.encodings.charsets import EIGHT_BIT, ISO5426, MARC8, RARE, UTF8, decode, shows_utf8
from catalog.exchange.encodings.plausibility import ANOMALY, oddness

# Leads of one encoding over the next, in oddness. Under the first, the user is asked; under the second, warned.
CLEAR_LEAD = 2
SURE_LEAD = 2 * ANOMALY

UNDECLARED = ""
# What each encoding starts with, by what the records declare. Nothing in an INTERMARC Guide names the encoding.
_HANDICAPS = {
    MARC8: {MARC8: -3, ISO5426: 1} | dict.fromkeys(RARE, 1),
    UTF8: dict.fromkeys((ISO5426, *RARE), 1),
    UNDECLARED: dict.fromkeys((MARC8, *RARE), 1),
}
_MAX_MEAN_ODDNESS = 2.5
_UNUSUAL_MEAN_ODDNESS = 0.3
_MAX_VOTE = 3 * ANOMALY  # so that many short records outweigh a long one
_ENOUGH_RECORDS, _MOST_RECORDS = 20, 2_000
_SAMPLE_BYTES = 20_000
_MARC21_GUIDE = re.compile(rb"(?:\s*=?(?:LDR|LEADER|000)[\s\xc2\xa0]+)?[\d \\#]{5}[a-z]{2}..(.)(?!.{10}450 )")
_WORD_OF_ANOTHER_SCRIPT = re.compile(rb"[\x80-\xff]{4,}")
_MARC8_ESCAPE = re.compile(rb"\x1b(?:[(,)$-][!,)-]?[1-4BENQS]|[gbp].+\x1bs)")


def declared_by(data: bytes) -> str:
    """What MARC 21's leader/09 says, in ISO 2709 or on the first line of a text."""
    match = _MARC21_GUIDE.match(data)
    return UNDECLARED if not match else UTF8 if match[1] == b"a" else MARC8


def as_utf8(data: bytes) -> str | None:
    """None if the record is not UTF-8. MARC-8 writes other scripts in ASCII bytes, after an escape sequence."""
    if b"\x1b" in data and data.isascii() and declared_by(data) == MARC8 and _MARC8_ESCAPE.search(data):
        return None
    try:
        return data.decode()
    except UnicodeDecodeError:
        return None


def is_all_utf8(chunks: Iterable[bytes]) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        return not any("\x1b" in decoder.decode(chunk) for chunk in chunks)
    except UnicodeDecodeError:
        return False


class Scores:
    """How odd some bytes look in each encoding."""

    def __init__(self, data: bytes, encodings: Iterable[str] = EIGHT_BIT) -> None:
        self.texts = {encoding: decode(data[:_SAMPLE_BYTES], encoding, "replace") for encoding in encodings}
        judged = {encoding: oddness(text) for encoding, text in self.texts.items()}
        self.oddness = {encoding: total for encoding, (total, _count) in judged.items()}
        self.count = max(count for _total, count in judged.values())
        # Whole words of such bytes are a code page that is not detected, unless MARC-8 has switched to that script.
        in_words = sum(map(len, _WORD_OF_ANOTHER_SCRIPT.findall(data, 0, _SAMPLE_BYTES)))
        is_mostly_words = 2 * in_words > self.count and b"\x1b" not in data
        self.is_another_script = is_mostly_words and min(self.oddness.values()) >= ANOMALY

    def is_plausible(self, encoding: str) -> bool:
        most = min(_MAX_MEAN_ODDNESS * self.count, self.count + ANOMALY)
        return self.oddness[encoding] <= most and not self.is_another_script


class Tally:
    """What some records of one declaration show together."""

    def __init__(self, declared: str) -> None:
        self.declared = declared
        self.in_utf8 = 0  # records that are not plain ASCII, like the next
        self.in_eight_bits = 0
        self.characters = 0
        self.first = b""  # of those in eight bits
        self._votes = Counter(dict.fromkeys(EIGHT_BIT, 0) | _HANDICAPS[declared])
        self._plausible: Counter[str] = Counter()
        self._oddness: Counter[str] = Counter()
        self._in_another_script = 0
        self._differing: set[tuple[str, str]] = set()

    def add(self, data: bytes, scores: Scores) -> "Tally":
        self.first = self.first or data
        self.in_eight_bits += 1
        self.characters += scores.count
        self._oddness.update(scores.oddness)
        self._in_another_script += scores.is_another_script
        least = min(scores.oddness.values())
        for encoding, text in scores.texts.items():
            behind = scores.oddness[encoding] - least
            if encoding == self.declared:  # a slight oddness of every letter is a language, and must not add up
                behind = max(0, behind - scores.count // 2)
            self._votes[encoding] += min(behind, _MAX_VOTE)
            self._plausible[encoding] += scores.is_plausible(encoding)
            self._differing.update((encoding, other) for other in scores.texts if scores.texts[other] != text)
        return self

    @property
    def ranking(self) -> list[str]:
        return sorted(EIGHT_BIT, key=self._votes.__getitem__)

    @property
    def lead(self) -> int:
        """How far the best encoding is ahead of the next one that gives another text."""
        best, *others = self.ranking
        rivals = [self._votes[other] for other in others if (best, other) in self._differing]
        return min(rivals) - self._votes[best] if rivals else SURE_LEAD

    @property
    def is_unusual(self) -> bool:
        """Whether even the best encoding gives odd text, as a code page that resembles it would."""
        return self._oddness[self.ranking[0]] > _UNUSUAL_MEAN_ODDNESS * self.characters + ANOMALY

    @property
    def encoding(self) -> str:
        """The encoding of the records that are not UTF-8. Empty if they leave a doubt."""
        best = self.ranking[0]
        if not self.in_eight_bits or self.lead < CLEAR_LEAD or 2 * self._in_another_script > self.in_eight_bits:
            return ""
        if best == self.declared:
            return best
        is_one_stray_byte = self.characters == 1 and (self.declared or self.in_utf8)
        return "" if is_one_stray_byte or 2 * self._plausible[best] < self.in_eight_bits else best


def survey(records: Iterable[bytes], declared: str) -> Tally:
    """Go through the records of one declaration, as far into the file as it takes to tell."""
    tally = Tally(declared)
    for data in records:
        if (data.isascii() and b"\x1b" not in data) or declared_by(data) != declared:
            continue
        if as_utf8(data) is not None or shows_utf8(data):
            tally.in_utf8 += not data.isascii()
            continue
        count = tally.add(data, Scores(data)).in_eight_bits
        if count >= _MOST_RECORDS or (count >= _ENOUGH_RECORDS and tally.lead >= 3 * SURE_LEAD):
            break
    return tally
