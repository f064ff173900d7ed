"""The rule rows: conditions that a status cannot express. Each kind sees every occurrence of its zone at once."""

import re
from collections.abc import Callable, Iterator

import regex

from catalog.marc import coded
from catalog.marc.findings import NOTE, WARNING, Finding
from catalog.marc.parallel import is_non_latin, is_transliterated, script_codes
from catalog.marc.record import MarcRecord, Zone
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.rows import RuleKind, RuleRow, ZoneTable
from catalog.marc.validation.severity import severity_of

# The occurrences of one zone, by their index in the record.
Occurrences = dict[int, Zone]

_CLOSING_MARK = regex.compile(r"[\p{Terminal_Punctuation}\p{Pe}\p{Pf}\p{Pd}…\"'>]")


class RuleCheck:
    def __init__(self, rule: RuleRow, table: ZoneTable, definitions: Definitions) -> None:
        self.rule, self.table, self.definitions = rule, table, definitions
        self.severity = severity_of(rule.source, table.source, wanted=rule.severity)
        self.needs_repeat = rule.kind in _ABOUT_REPEATS
        self._check = _KINDS[rule.kind]
        self._positions = [position for position in table.positions if position.name == rule.position]

    def findings(self, zones: Occurrences, record: MarcRecord) -> Iterator[Finding]:
        return self._check(self, zones, record)

    def _finding(self, code: str, index: int, severity: str = "", detail: str = "") -> Finding:
        subfield = self.rule.subfield or None
        return Finding(severity or self.severity, code, zone_index=index, subfield=subfield, detail=detail)

    def _lacks_subfield(self, zone: Zone) -> bool:
        return not zone.first(self.rule.subfield)

    def _indicator(self, zone: Zone) -> str:
        return zone.indicators.ljust(2)[(self.rule.indicator or 1) - 1]

    def subfield_needs_indicator(self, zones: Occurrences, record: MarcRecord) -> Iterator[Finding]:
        for index, zone in zones.items():
            codes = [code for code, _ in zone.subfields]
            if self.rule.subfield in codes and self._indicator(zone) not in self.rule.values:
                # The detail is the indicator's number followed by the values that would do.
                detail = f"{self.rule.indicator}{''.join(self.rule.values)}"
                finding = self._finding("subfieldNeedsIndicator", index, detail=detail)
                yield finding._replace(subfield_index=codes.index(self.rule.subfield))

    def subfield_required_with_zone(self, zones: Occurrences, record: MarcRecord) -> Iterator[Finding]:
        if _has_zone(record, self.rule.other_tag):
            for index, zone in zones.items():
                if self._lacks_subfield(zone):
                    yield self._finding("subfieldRequiredWithZone", index, detail=self.rule.other_tag)

    def parallel_forms(self, zones: Occurrences, record: MarcRecord) -> Iterator[Finding]:
        uncoded = [index for index, zone in zones.items() if self._lacks_subfield(zone)]
        non_latin = [index for index, zone in zones.items() if is_non_latin(zone)] if uncoded else []
        for index in non_latin:
            if index in uncoded:
                yield self._finding("uncodedParallelForm", index)
        has_coded_original = any(index not in uncoded for index in non_latin)
        if has_coded_original and not any(is_transliterated(zone, self.definitions) for zone in zones.values()):
            for index in uncoded:
                if index not in non_latin:
                    yield self._finding("undeclaredTransliteration", index, WARNING)

    def repeats_only_as_parallel(self, zones: Occurrences, record: MarcRecord) -> Iterator[Finding]:
        seen = set()
        for index, zone in zones.items():
            if self._lacks_subfield(zone):
                if not (self.table.rule(RuleKind.PARALLEL_FORMS) and is_non_latin(zone)):  # that rule reports it
                    yield self._finding("uncodedRepetition", index)
            elif (codes := script_codes(zone, self.definitions)) in seen:
                yield self._finding("sameScriptRepeated", index)
            else:
                seen.add(codes)

    def change_needs_subfield(self, zones: Occurrences, record: MarcRecord) -> Iterator[Finding]:
        """Data cannot tell a change from another form of the same name, so this is only ever a note."""
        originals = [index for index, zone in zones.items() if is_non_latin(zone)]
        latin = {index: script_codes(zone, self.definitions) for index, zone in zones.items() if index not in originals}
        # A form that declares its script and no transliteration is nobody's twin.
        twins = [index for index, (_, system) in latin.items() if system]
        twins += [index for index, codes in latin.items() if not any(codes)]
        paired = {index for pair in zip(originals, twins, strict=False) for index in pair}
        undated = [index for index, zone in zones.items() if index not in paired and self._lacks_subfield(zone)]
        if len(undated) > 1:
            yield self._finding("undatedRepetition", undated[1], NOTE)

    def needs_zone(self, zones: Occurrences, record: MarcRecord) -> Iterator[Finding]:
        index = next((index for index, zone in zones.items() if self._meets_condition(zone)), None)
        if index is not None and not _has_zone(record, self.rule.other_tag):
            yield self._finding("missingCompanionField", index, detail=self.rule.other_tag)

    def _meets_condition(self, zone: Zone) -> bool:
        if self.rule.indicator:
            return self._indicator(zone) in self.rule.values
        return all(coded.read(zone.value or "", position) in self.rule.values for position in self._positions)

    def final_punctuation(self, zones: Occurrences, record: MarcRecord) -> Iterator[Finding]:
        for index, zone in zones.items():
            texts = [
                (place, *each) for place, each in enumerate(zone.subfields) if each[0].isalpha() and each[1].strip()
            ]
            if texts and not _CLOSING_MARK.match(texts[-1][2].rstrip()[-1]):
                place, code, _ = texts[-1]
                yield self._finding("missingFinalPunctuation", index)._replace(subfield=code, subfield_index=place)


def _has_zone(record: MarcRecord, tag: str) -> bool:
    if "X" not in tag:
        return record.first(tag) is not None
    pattern = re.compile(re.escape(tag).replace("X", "."))
    return any(pattern.fullmatch(zone.tag) for zone in record.zones)


_KINDS: dict[str, Callable[[RuleCheck, Occurrences, MarcRecord], Iterator[Finding]]] = {
    RuleKind.SUBFIELD_NEEDS_INDICATOR: RuleCheck.subfield_needs_indicator,
    RuleKind.SUBFIELD_REQUIRED_WITH_ZONE: RuleCheck.subfield_required_with_zone,
    RuleKind.PARALLEL_FORMS: RuleCheck.parallel_forms,
    RuleKind.REPEATS_ONLY_AS_PARALLEL: RuleCheck.repeats_only_as_parallel,
    RuleKind.CHANGE_NEEDS_SUBFIELD: RuleCheck.change_needs_subfield,
    RuleKind.NEEDS_ZONE: RuleCheck.needs_zone,
    RuleKind.FINAL_PUNCTUATION: RuleCheck.final_punctuation,
}
_ABOUT_REPEATS = (RuleKind.PARALLEL_FORMS, RuleKind.REPEATS_ONLY_AS_PARALLEL, RuleKind.CHANGE_NEEDS_SUBFIELD)


def rule_checks(table: ZoneTable, definitions: Definitions) -> list[RuleCheck]:
    """The kinds left out here change a zone's status, and `Scope` applies them."""
    return [RuleCheck(rule, table, definitions) for rule in table.rules if rule.kind in _KINDS]
