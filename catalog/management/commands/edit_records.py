import argparse
import hashlib
import re
from typing import Any

from django.core.management import CommandParser
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from catalog.batches import running
from catalog.batches.editing import preview, warnings_gained
from catalog.batches.operations import KINDS, BadOperation, Operation, dump_operations, typed_tag
from catalog.batches.searches import search_fault, search_in_words
from catalog.batches.writing import notices_of_links_back
from catalog.exchange.text.lines import zone_line
from catalog.imports.notes import printable
from catalog.management.console import RecordsCommand, failure
from catalog.marc.alignment import align
from catalog.marc.record import FAMILIES, GUIDE_TAG, MarcRecord, Zone
from catalog.models import Batch, BatchItem, Record
from catalog.search import Criteria, matching_records
from catalog.search.remarks import remarks_on

State = BatchItem.State

_LAST = -1
_TAG, _SUBFIELD = r"(?P<tag>\w+) *", r"\$(?P<code>.)"
# For each option: the place that its first argument names, if it names one, then the names of its arguments.
_OPTIONS = {
    "replace": (_TAG + _SUBFIELD, {"TAG$c": "", "OLD": "old", "NEW": "new"}),
    "add-zone": ("", {"LINE": "line"}),
    "remove-zone": (_TAG, {"TAG": ""}),
    "add-subfield": (_TAG + _SUBFIELD, {"TAG$c": "", "TEXT": "text"}),
    "remove-subfield": (_TAG + _SUBFIELD, {"TAG$c": ""}),
    "set-indicator": (_TAG + "/(?P<indicator>.)", {"TAG/N": "", "VALUE": "value"}),
    "set-position": (f"{_TAG}(?:{_SUBFIELD})?/(?P<position>.+)", {"TAG[$c]/POS": "", "VALUE": "value"}),
    "correct": ("", {"FINDING": "finding"}),
}


class _InOrder(argparse.Action):
    def __call__(self, parser: Any, namespace: argparse.Namespace, values: Any, option_string: Any = None) -> None:
        namespace.operations = [*namespace.operations, (self.const, values)]


class Command(RecordsCommand):
    help = "Change all the records that a search finds, as one batch that can be undone. Operations apply in order."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--query", metavar="TEXT", help="the search; an empty one finds every record")
        parser.add_argument("--authorities", action="store_true", help="authorities, not bibliographic records")
        parser.add_argument("--marc", choices=FAMILIES, help="only the records of this format")
        for name, (_place, arguments) in _OPTIONS.items():
            metavar = tuple(each.replace("[$c]", "") for each in arguments)
            parser.add_argument(
                f"--{name}",
                action=_InOrder,
                dest="operations",
                default=[],
                const=name,
                nargs=len(metavar),
                metavar=metavar,
            )
        parser.add_argument("--dry-run", action="store_true", help="show what would change, and change nothing")
        parser.add_argument("--undo", nargs="?", type=int, const=_LAST, metavar="N", help="undo batch N, or the last")

    def run(self, **options: Any) -> bool:
        if options["undo"] is not None:
            if options["operations"] or options["query"] is not None or options["dry_run"]:
                raise failure(_("--undo s’emploie seul."))
            return self._undo(options["undo"])
        if options["query"] is None or not options["operations"]:
            raise failure(_("Donnez --query (vide : toutes les notices) et au moins une opération. Voyez --help."))
        operations = [_operation(name, values) for name, values in options["operations"]]
        criteria = Criteria(options["query"], options["authorities"], options["marc"] or "")
        if fault := search_fault(criteria):
            raise failure(fault)
        for remark in remarks_on(criteria) if criteria.query else ():
            self.say(remark)
        records = matching_records(criteria).order_by("pk")
        if len(set(records.order_by().values_list("format_code").distinct())) > 1:
            self.say(_("Ces notices mêlent INTERMARC et MARC 21, dont les zones diffèrent. --marc n’en prend qu’un."))
        return self._preview(records, operations) if options["dry_run"] else self._edit(criteria, records, operations)

    def _preview(self, records: QuerySet[Record], operations: list[Operation]) -> bool:
        changed, left = set(), 0
        for record, marc, reason, source in preview(list(records.values_list("pk", flat=True)), operations):
            if marc:
                changed.add(record.pk)
                name = " — ".join([_name(record), _("Lien inverse")]) if source else _name(record)
                warnings = [] if source else [printable(f"! {each}") for each in warnings_gained(record, marc)]
                lines = [printable(name), *_differences(record.marc, marc), *warnings, "", ""]
                self.stdout.buffer.write("\n".join(lines).encode())
            else:
                left += 1
                self.say(f"{_name(record)} — {reason}")
        message = _("Notices à modifier : %(changed)d. Laissées de côté : %(left)d.")
        self.say(message % {"changed": len(changed), "left": left})
        self.say(_("Essai : rien n’a été enregistré."))
        return not left

    def _edit(self, criteria: Criteria, records: QuerySet[Record], operations: list[Operation]) -> bool:
        fingerprint = hashlib.sha256(f"{criteria!a}{dump_operations(operations)}".encode()).hexdigest()
        unfinished = Batch.objects.filter(status__in=[Batch.Status.RUNNING, Batch.Status.STOPPED])
        if (batch := unfinished.filter(fingerprint=fingerprint).last()) and running.resume(batch):
            self.say(_("Reprise du lot n° %(number)d, qui n’était pas terminé.") % {"number": batch.pk})
        else:
            batch = running.create_batch(
                list(records.values_list("pk", "version")),
                operations,
                selection=search_in_words(criteria),
                fingerprint=fingerprint,
                author=None,
            )
        counts = self._work(batch, State.LEFT)
        for notice in notices_of_links_back(batch):
            self.say(notice)
        message = _("Lot n° %(number)d. Notices modifiées : %(changed)d. Laissées de côté : %(left)d.")
        self.say(message % (counts | {"number": batch.pk}))
        if batch.status != Batch.Status.DONE:
            raise failure(_("Ce lot a été interrompu ou annulé depuis le site."))
        return not counts[State.LEFT]

    def _undo(self, number: int) -> bool:
        batches = Batch.objects.order_by("pk")
        if not (batch := (batches if number == _LAST else batches.filter(pk=number)).last()):
            raise failure(_("Ce lot n’existe pas."))
        if not (running.start_undoing(batch, None) or running.resume(batch)):
            raise failure(
                _("Le lot n° %(number)d est déjà annulé. --undo N en annule un autre.") % {"number": batch.pk}
            )
        counts = self._work(batch, State.KEPT)
        message = _("Lot n° %(number)d annulé. Notices rétablies : %(undone)d. Non annulées : %(kept)d.")
        self.say(message % (counts | {"number": batch.pk}))
        return not counts[State.KEPT]

    def _work(self, batch: Batch, named: str) -> dict[str, int]:
        running.work_on(batch.pk, lambda each: self.show_progress(each.percent, each.done))
        batch.refresh_from_db()
        items = batch.items.filter(state=named).select_related("record").defer("record__document")
        for line in dict.fromkeys(f"{_name(item.record)} — {item.reason}" for item in items.order_by("record_id")):
            self.say(line)
        return batch.counts()


def _operation(name: str, values: list[str]) -> Operation:
    place, arguments = _OPTIONS[name]
    given = {field: value for field, value in zip(arguments.values(), values, strict=True) if field}
    if place:
        if not (match := re.fullmatch(place, values[0].strip())):
            message = _("--%(name)s attend %(form)s, entre apostrophes, et non « %(text)s ».")
            raise failure(message % {"name": name, "form": next(iter(arguments)), "text": values[0]})
        given |= match.groupdict("") | {"tag": typed_tag(match["tag"])}
    try:
        return KINDS[name](**given)
    except BadOperation as error:
        raise failure(str(error), f"--{name}") from None


def _name(record: Record) -> str:
    return f"{record.identifier or record.get_absolute_url()} {record.title}".rstrip()


def _differences(old: MarcRecord, new: MarcRecord) -> list[str]:
    before, after = ((Zone(GUIDE_TAG, value=marc.guide), *marc.zones) for marc in (old, new))
    same = {(i, j) for j, i in enumerate(align(before, after)) if i is not None and before[i] == after[j]}
    kept, kept_as = {i for i, _j in same}, {j for _i, j in same}
    removed = [f"- {zone_line(zone)}" for i, zone in enumerate(before) if i not in kept]
    return removed + [f"+ {zone_line(zone)}" for j, zone in enumerate(after) if j not in kept_as]
