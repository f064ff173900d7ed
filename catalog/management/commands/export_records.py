import shutil
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from datetime import datetime
from pathlib import Path
from secrets import token_hex
from typing import Any, BinaryIO

from django.conf import settings
from django.core.management import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from catalog.conversion import TARGETS
from catalog.exports.columns import AUTHORITY_COLUMNS, read_columns
from catalog.exports.deletions import DeletionsExport, deleted_records
from catalog.exports.displays import CSV, EXPORT_SYNTAXES, ISBD
from catalog.exports.exporting import Export, Loss, loss_headings, place_name
from catalog.management.console import STANDARD_STREAM, RecordsCommand, failure
from catalog.marc.record import INTERMARC
from catalog.models import Record
from catalog.records.identifiers import PREFIX
from catalog.search import Criteria, matching_records
from catalog.search.remarks import remarks_on
from catalog.support.csv_reports import csv_line, csv_lines
from catalog.support.moments import parse_moment


class Command(RecordsCommand):
    help = "Export records in order of creation, in UTF-8."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--as", dest="syntax", choices=EXPORT_SYNTAXES, default="iso2709", help="default: %(default)s"
        )
        parser.add_argument("--authorities", action="store_true", help="authorities, not bibliographic records")
        parser.add_argument("--query", default="", metavar="TEXT", help="only what this search finds")
        parser.add_argument("--columns", default="", metavar="LIST", help="of --as csv, such as '001,245$a,auteur'")
        parser.add_argument("--since", metavar="DATE", help="only what was created or changed from then on (ISO 8601)")
        parser.add_argument("--deletions", action="store_true", help="the records in the bin, as deletion stubs")
        parser.add_argument("--convert", choices=sorted(TARGETS), help="convert INTERMARC records")
        parser.add_argument("--output", metavar="FILE", help="default: standard output")
        parser.add_argument("--report", metavar="FILE", help="list in CSV everything that is not carried")

    def run(self, **options: Any) -> bool:
        if options["report"] and _place(options["report"]) == _place(options["output"]):
            raise failure(_("Les notices et le rapport ne peuvent pas aller dans le même fichier."))
        if options["syntax"] == ISBD and (options["convert"] or options["deletions"]):
            raise failure(_("L’ISBD décrit les notices telles qu’elles sont : retirez --convert et --deletions."))
        if options["syntax"] == CSV and (options["convert"] or options["deletions"]):
            raise failure(_("Un tableau donne les notices telles qu’elles sont : retirez --convert et --deletions."))
        if options["columns"] and options["syntax"] != CSV:
            raise failure(_("--columns s’emploie avec --as csv."))
        if options["query"]:
            for remark in remarks_on(Criteria(options["query"], options["authorities"])):
                self.say(remark)
        since = _moment(options["since"])
        export = _export(options, since)
        omitted: Counter[tuple[str, str | None, str]] = Counter()
        report_file = self._destination(options["report"]) if options["report"] else nullcontext()
        with self._destination(options["output"]) as output, report_file as report:

            def on_loss(loss: Loss) -> None:
                if loss.omission:
                    omitted[loss.omission.tag, loss.omission.subfield, loss.message] += 1
                else:
                    self.say(loss.message)
                if report:
                    report.write(csv_line(loss.cells()))

            if report:
                report.writelines(csv_lines(loss_headings(), []))
            for data in export.content(on_loss):
                output.write(data)
                self.show_progress(100 * export.read_count // max(export.total, 1), export.read_count)
            output.flush()
        self._sum_up(export, omitted)
        if since and not options["deletions"]:
            self._tell_of_deletions(deleted_records(since, authorities=options["authorities"]).count())
        return not export.rejected_count

    def _tell_of_deletions(self, count: int) -> None:
        if count:
            message = ngettext(
                "%(count)d notice du catalogue a été supprimée depuis cette date : --deletions l’exporte à part.",
                "%(count)d notices du catalogue ont été supprimées depuis cette date : --deletions les exporte à part.",
                count,
            )
            self.say(message % {"count": count})

    @contextmanager
    def _destination(self, name: str | None) -> Iterator[BinaryIO]:
        """A file takes its name only once it is whole, so a failure leaves an earlier export as it was."""
        if name is None or name == STANDARD_STREAM:
            yield self.stdout.buffer
            return
        path = Path(name)
        if path.exists() and not path.is_file():
            with path.open("wb") as stream:
                yield stream
            return
        path = path.resolve()
        partial = path.with_name(f"{path.name}.{token_hex(4)}.part")
        try:
            with partial.open("xb") as stream:
                if path.exists():
                    shutil.copymode(path, partial)
                yield stream
            partial.replace(path)
        except OSError as error:
            if error.filename == str(partial):
                error.filename = name
            raise
        finally:
            partial.unlink(missing_ok=True)

    def _sum_up(self, export: Export, omitted: Counter[tuple[str, str | None, str]]) -> None:
        if omitted and export.convert:
            self.say(_("Non repris par la conversion (--report FICHIER en donne le détail) :"))
        elif omitted:
            self.say(_("Non repris dans le fichier (--report FICHIER en donne le détail) :"))
        lines = [(place_name(tag, code), reason, count) for (tag, code, reason), count in omitted.items()]
        for place, reason, count in sorted(lines):
            self.say(f"{count:8d} × {place:8} {reason}")
        if export.convert and export.written_count and not settings.LIBRARY_CODE and _has_local_records():
            self.say(_("Les notices locales ne nomment aucune bibliothèque : réglez BORDEREAU_LIBRARY_CODE."))
        if export.warning:
            self.say(export.warning)
        message = ngettext("%(count)d notice exportée.", "%(count)d notices exportées.", export.written_count)
        self.say(message % {"count": export.written_count})
        if export.rejected_count:
            message = ngettext(
                "%(count)d notice manque dans le fichier.",
                "%(count)d notices manquent dans le fichier.",
                export.rejected_count,
            )
            self.say(message % {"count": export.rejected_count})


def _moment(text: str | None) -> datetime | None:
    try:
        return None if text is None else parse_moment(text)
    except ValueError as error:
        raise failure(f"--since : {error}") from None


def _export(options: dict[str, Any], since: datetime | None) -> Export:
    syntax, target = options["syntax"], options["convert"] or ""
    if options["deletions"]:
        if options["query"]:
            raise failure(_("On ne peut pas chercher dans la corbeille : --deletions va sans --query."))
        return DeletionsExport(deleted_records(since, authorities=options["authorities"]), syntax, convert=target)
    records = matching_records(Criteria(options["query"], options["authorities"]))
    try:
        columns = read_columns([options["columns"]]) or (AUTHORITY_COLUMNS if options["authorities"] else ())
    except ValueError as error:
        raise failure(str(error)) from None
    return Export(records.filter(updated_at__gte=since) if since else records, syntax, convert=target, columns=columns)


def _has_local_records() -> bool:
    return Record.objects.live().filter(format_code__startswith=INTERMARC, identifier__startswith=PREFIX).exists()


def _place(name: str | None) -> Path | None:
    return None if name is None or name == STANDARD_STREAM else Path(name).resolve()
