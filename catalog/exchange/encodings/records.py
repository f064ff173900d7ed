"""The encoding of each record of an ISO 2709 or text file, which may be several files joined together.

In order of weight: valid UTF-8; what the record declares and what its file shows; last, how its own text looks.
"""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from catalog.exchange.encodings import questions
from catalog.exchange.encodings.charsets import (
    EIGHT_BIT,
    MARC8,
    RARE,
    SURROGATE_PAIR,
    UTF8,
    WINDOWS,
    decode,
    is_mostly_utf8,
    label,
    shows_utf8,
    without_cesu8,
)
from catalog.exchange.encodings.evidence import (
    CLEAR_LEAD,
    SURE_LEAD,
    Scores,
    Tally,
    as_utf8,
    declared_by,
    is_all_utf8,
    survey,
)
from catalog.exchange.encodings.plausibility import ANOMALY, oddness
from catalog.exchange.errors import BadRecord
from catalog.exchange.source import InputFile
from catalog.exchange.translation import gettext as _

_REFERENCE = re.compile(rb"&#[xX][0-9A-Fa-f]{2,6};").search
_RUN = 3  # so many records in another encoding, one after the other, are the start of another file


class Decoded(NamedTuple):
    text: str
    encoding: str
    warnings: tuple[str, ...] = ()


class RecordDecoder:
    """`records_in` cuts chunks of the file into records. Raises EncodingQuestion if the whole file is in doubt."""

    def __init__(self, source: InputFile, records_in: Callable[[Iterable[bytes]], Iterable[bytes]]) -> None:
        self._source = source
        self._records_in = records_in
        self._imposed = UTF8 if source.is_transcoded else source.encoding
        self._tallies: dict[str, Tally] = {}  # this and the next: by what the records declare
        self._expected: dict[str, str] = {}
        self._run: list[str] = []
        self._met: list[str] = []
        self._main = self._imposed or self._main_encoding()
        source.encoding = source.encoding or self._main

    def decode(self, data: bytes) -> Decoded:
        """Raises BadRecord if a byte is at fault, or if the user has to be asked."""
        if self._imposed:
            return self._as_imposed(data)
        text = as_utf8(data)
        if text is None:
            return self._noted(self._not_utf8(data))
        if text.isascii():
            return self._noted(_in(MARC8, data)) if "#" in text and self._has_references(data) else Decoded(text, UTF8)
        if self._main != UTF8 and not shows_utf8(data) and self._is_utf8_by_chance(data, text):
            return _in(self._main, data)
        return self._noted(Decoded(text, UTF8))

    def _main_encoding(self) -> str:
        with self._source.looking_ahead() as chunks:
            if is_all_utf8(chunks):
                return UTF8
        with self._source.looking_ahead() as chunks:
            others = (data for data in self._records_in(chunks) if as_utf8(data) is None and not shows_utf8(data))
            if (first := next(others, None)) is None:
                return UTF8
        tally = self._tally(declared_by(first))
        if tally.in_utf8 >= tally.in_eight_bits:
            return UTF8
        if not tally.encoding and not self._source.encoding_in_doubt:
            self._ask_if_the_file_is_in_doubt(tally)
        return tally.encoding or self._source.encoding_in_doubt or UTF8

    def _ask_if_the_file_is_in_doubt(self, tally: Tally) -> None:
        """One odd record among others is that record's problem, not the file's."""
        with self._source.looking_ahead() as chunks:
            doubtful, readable, is_mixed = [], 0, False
            for data in self._records_in(chunks):
                if as_utf8(data) is not None or Tally(declared_by(data)).add(data, Scores(data)).encoding:
                    readable += bool(data.strip())
                    is_mixed |= not data.isascii()
                else:
                    doubtful.append(data)
                if len(doubtful) > 1:
                    break
        if len(doubtful) > bool(readable):
            is_alone = not is_mixed and not tally.in_utf8
            raise questions.EncodingQuestion(questions.choices_for(doubtful[0], tally.ranking, for_whole_file=is_alone))

    def _tally(self, declared: str) -> Tally:
        if declared not in self._tallies:
            with self._source.looking_ahead() as chunks:
                self._tallies[declared] = tally = survey(self._records_in(chunks), declared)
            self._expected[declared] = tally.encoding
        return self._tallies[declared]

    def _as_imposed(self, data: bytes) -> Decoded:
        if self._imposed != UTF8 and not data.isascii() and as_utf8(data) and shows_utf8(data):
            self._source.warn(questions.looks_like_utf8(self._imposed))
        return _in(self._imposed, data)

    def _has_references(self, data: bytes) -> bool:
        """In a UTF-8 file `&#x2019;` is text, whatever the leader says. Bordereau's own text syntax is UTF-8."""
        if declared_by(data) != MARC8 or not _REFERENCE(data):
            return False
        tally = self._tally(MARC8)
        if tally.in_eight_bits > tally.in_utf8:
            return tally.encoding == MARC8
        return not tally.in_utf8 and self._source.syntax != "text"

    def _is_utf8_by_chance(self, data: bytes, text: str) -> bool:
        """In Windows-1252, `É»` is also one UTF-8 character."""
        return oddness(decode(data, self._main, "replace"))[0] < min(CLEAR_LEAD, oddness(text)[0])

    def _not_utf8(self, data: bytes) -> Decoded:
        declared = declared_by(data)
        tally = self._tally(declared)
        expected = self._expected[declared]
        if expected and not self._run and (ordinary := _if_ordinary(expected, data)):
            return self._as_expected(ordinary, data, tally)
        if shows_utf8(data) or (not expected and not data.isascii() and is_mostly_utf8(data)):
            return _in(UTF8, data)
        scores = Scores(data)
        own = Tally(declared).add(data, scores)
        own.in_utf8 = tally.in_utf8
        if not expected:
            return _guessed(own.encoding, data, declared) if own.encoding else self._in_doubt(data, own)
        if scores.is_another_script:
            return self._in_doubt(data, own, expected)
        # Only the record's text is against the file here, so it takes more than one odd letter.
        rival = min((each for each in own.ranking if each != expected), key=scores.oddness.__getitem__)
        behind = scores.oddness[expected] - scores.oddness[rival]
        if behind >= max(SURE_LEAD, scores.count) and scores.oddness[rival] <= scores.count:
            return self._against_the_file(data, own, scores)
        if behind <= -CLEAR_LEAD:
            self._run.clear()
        if behind < ANOMALY or scores.oddness[rival] >= CLEAR_LEAD:
            return self._as_expected(_in(expected, data), data, tally)
        if "\ufffd" in scores.texts[expected]:
            return self._in_doubt(data, own, expected)
        return _in(expected, data)._replace(warnings=(questions.odd_text(data, expected, rival),))

    def _as_expected(self, decoded: Decoded, data: bytes, tally: Tally) -> Decoded:
        encoding = decoded.encoding
        if encoding == tally.declared:
            return decoded if tally.lead >= SURE_LEAD else _warned_if_odd(decoded, data)
        if encoding in RARE or tally.is_unusual:
            self._source.warn(questions.guess_for_file(encoding))
        if tally.declared or encoding != tally.encoding or tally.lead < SURE_LEAD:
            return decoded._replace(warnings=(questions.guess(data, encoding, tally.declared),))
        return decoded

    def _against_the_file(self, data: bytes, own: Tally, scores: Scores) -> Decoded:
        encoding = own.encoding
        if not encoding or "\ufffd" in scores.texts[encoding]:
            return self._in_doubt(data, own, self._expected[own.declared])
        self._run = [*self._run, encoding] if encoding in self._run else [encoding]
        if len(self._run) == _RUN:
            self._expected[own.declared] = encoding
            self._run.clear()
        return _guessed(encoding, data, own.declared)

    def _in_doubt(self, data: bytes, own: Tally, expected: str = "") -> Decoded:
        if answer := self._source.encoding_in_doubt:
            return _in(answer, data)
        choices = questions.choices_for(data, own.ranking, for_whole_file=False)
        self._source.choices = self._source.choices or choices
        try:
            _in(expected or own.declared or (UTF8 if own.in_utf8 else own.ranking[0]), data)
        except BadRecord as fault:
            raise BadRecord(f"{fault} {questions.question(choices)}") from None
        raise BadRecord(questions.question(choices))

    def _noted(self, decoded: Decoded) -> Decoded:
        """Point out the first record of each further encoding."""
        if decoded.encoding in self._met:
            return decoded
        self._met.append(decoded.encoding)
        if len(self._met) == 1:
            if decoded.encoding in EIGHT_BIT and not self._has_main_encoding():
                self._source.encoding = decoded.encoding
            return decoded
        names = {"one": label(self._met[0]), "other": label(decoded.encoding)}
        self._source.warn(
            _("Le fichier mêle plusieurs codages : des notices sont en %(one)s, d’autres en %(other)s.") % names
        )
        message = _("Cette notice est la première à être lue en %(other)s ; d’autres l’ont été en %(one)s.")
        return decoded._replace(warnings=decoded.warnings or (message % names,))

    def _has_main_encoding(self) -> bool:
        return self._main != UTF8 or any(tally.in_utf8 for tally in self._tallies.values())


def _in(encoding: str, data: bytes) -> Decoded:
    try:
        return Decoded(decode(data, encoding), encoding)
    except UnicodeDecodeError as error:
        if encoding != UTF8 or not (pair := SURROGATE_PAIR.match(data, error.start)):
            raise questions.undecodable(error, encoding) from None
    return _in(UTF8, without_cesu8(data))._replace(warnings=(questions.cesu8(pair[0]),))


def _guessed(encoding: str, data: bytes, declared: str) -> Decoded:
    decoded = _in(encoding, data)
    return decoded if encoding == declared else decoded._replace(warnings=(questions.guess(data, encoding, declared),))


def _warned_if_odd(decoded: Decoded, data: bytes) -> Decoded:
    """For a record whose declaration is all there is to go by: it wins, but another reading may look better."""
    scores = Scores(data, (decoded.encoding, WINDOWS))
    if scores.oddness[WINDOWS] >= scores.oddness[decoded.encoding]:
        return decoded
    return decoded._replace(warnings=(questions.odd_text(data, decoded.encoding, WINDOWS),))


def _if_ordinary(encoding: str, data: bytes) -> Decoded | None:
    """Return the record if it reads as ordinary text, which spares decoding it in every other encoding."""
    try:
        text = decode(data, encoding)
    except UnicodeDecodeError:
        return None
    return Decoded(text, encoding) if oddness(text)[0] < CLEAR_LEAD else None
