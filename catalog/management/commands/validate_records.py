import json
from collections import Counter
from functools import lru_cache, partial
from typing import Any

from django.core.management import CommandParser
from django.utils.translation import gettext as _

from catalog.definitions.registry import current_formats
from catalog.exchange import Entry
from catalog.imports.assistant import Assistant
from catalog.imports.notes import printable
from catalog.management.console import InputFile, RecordsCommand
from catalog.marc.findings import ERROR, NOTE, WARNING, Finding, Mode
from catalog.marc.tables.definitions import Definitions
from catalog.models import Record
from catalog.records.checking import check_in_mode, check_many, count_errors
from catalog.support.chunks import chunks
from catalog.wording.findings import describe, locate

_CHUNK_SIZE = 200
_UNREADABLE = Finding(ERROR, "unreadableRecord")
_READ_WITH_WARNING = Finding(WARNING, "readingWarning")


class Command(RecordsCommand):
    help = "List the findings of the records in files, or else in the catalogue."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="*", metavar="FILE", help="in any syntax; - is standard input")
        parser.add_argument(
            "--mode",
            choices=[Mode.CURRENT.value, Mode.LOADED.value],
            help="loaded accepts status C (default: loaded for files, each record's own in the catalogue)",
        )
        parser.add_argument("--json", action="store_true", help="one finding a line")
        self.add_reading_arguments(parser)

    def run(self, **options: Any) -> bool:
        self._as_json = options["json"]
        self._formats = current_formats()
        self._totals: Counter[str] = Counter()
        # Most findings of a file recur, and wording one costs more than finding it.
        self._wording = lru_cache(maxsize=4_096)(self._worded)
        mode = Mode(options["mode"]) if options["mode"] else None
        files = self.input_files(options["files"], options["marc"], options["encoding"])
        for file in files:
            self._check_file(file, mode or Mode.LOADED, file.name if len(files) > 1 else None)
        if not files:
            self._check_catalogue(mode)
        message = _(
            "Notices vérifiées : %(records)d, dont %(faulty)d en erreur. "
            "Erreurs : %(error)d ; avertissements : %(warning)d ; remarques : %(note)d."
        )
        self.say(message % self._totals)
        return not self._totals[ERROR]

    def _check_file(self, file: InputFile, mode: Mode, shown_name: str | None) -> None:
        with Assistant(file.read(), partial(check_in_mode, mode)) as assistant:
            for entries in assistant.chunks():
                found = assistant.answers()
                if others := [entry for entry in entries if entry.number not in found]:
                    found |= self._findings(others, [mode] * len(others))
                self._report(entries, found, shown_name)
                self.show_progress(assistant.state.percent, entries[-1].number)
        for message in assistant.state.warnings:
            self.say(message, file)

    def _check_catalogue(self, mode: Mode | None) -> None:
        ids = list(Record.objects.live().order_by("pk").values_list("pk", flat=True))
        for some_ids in chunks(ids, _CHUNK_SIZE):
            records = Record.objects.filter(pk__in=some_ids).order_by("pk")
            entries = [Entry(number, each.marc) for number, each in enumerate(records, self._totals["records"] + 1)]
            self._report(entries, self._findings(entries, [mode or record.mode for record in records]), None)
            self.show_progress(100 * self._totals["records"] // len(ids), self._totals["records"])

    def _findings(self, entries: list[Entry], modes: list[Mode]) -> dict[int, list[Finding]]:
        readable = {each.number: (each.record, mode) for each, mode in zip(entries, modes, strict=True) if each.record}
        return dict(zip(readable, check_many(list(readable.values()), self._formats), strict=True))

    def _report(self, entries: list[Entry], all_findings: dict[int, list[Finding]], file_name: str | None) -> None:
        lines = []
        for entry in entries:
            endings = [self._ending(_READ_WITH_WARNING, message) for message in entry.warnings]
            findings = [_READ_WITH_WARNING] * len(endings)
            if entry.record:
                definitions, found = self._formats[entry.record.format_code], all_findings[entry.number]
                endings += [self._wording(finding, definitions) for finding in found]
                findings += found
            else:
                endings.append(self._ending(_UNREADABLE, entry.problem or ""))
                findings.append(_UNREADABLE)
            if endings:
                start = self._start(entry, file_name)
                lines += [start + ending for ending in endings]
                self._totals.update([finding.severity for finding in findings])
                self._totals["faulty"] += bool(count_errors(findings))
        self._totals["records"] += len(entries)
        if lines:
            self.clear_progress()
            # In UTF-8 whatever the locale, like an export: a narrower one cannot hold every record's text.
            self.stdout.buffer.write("\n".join([*lines, ""]).encode(errors="replace"))
            self.stdout.flush()

    def _start(self, entry: Entry, file_name: str | None) -> str:
        """The part of a line that names the record."""
        identifier = entry.record.identifier if entry.record else None
        if self._as_json:
            named = {"record": entry.number, "id": identifier, **({"file": file_name} if file_name else {})}
            return json.dumps(named)[:-1] + ", "
        return "\t".join([*([file_name] if file_name else []), str(entry.number), printable(identifier or ""), ""])

    def _worded(self, finding: Finding, definitions: Definitions) -> str:
        return self._ending(finding, describe(finding, definitions))

    def _ending(self, finding: Finding, message: str) -> str:
        if self._as_json:
            keys = ("severity", "code", "tag", "occurrence", "indicator", "subfield", "position")
            values = {key: getattr(finding, key) for key in keys}
            return json.dumps({**values, "message": printable(message)}, ensure_ascii=False)[1:]
        severity = {ERROR: _("erreur"), WARNING: _("avertissement"), NOTE: _("remarque")}[finding.severity]
        return "\t".join([severity, printable(locate(finding)), printable(message)])
