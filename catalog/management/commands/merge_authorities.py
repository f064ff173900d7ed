from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from catalog.duplicates.merging import merge
from catalog.links.targets import authorities_by_number
from catalog.management.console import RecordsCommand, failure
from catalog.marc.record import FAMILIES
from catalog.models import Propagation, Record
from catalog.records import propagation
from catalog.records.saving import SaveRefused


class Command(RecordsCommand):
    help = (
        "Merge an authority into another. Its links move, its heading becomes a variant, and its number still resolves."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("keep", metavar="KEEP", help="the number of the authority to keep")
        parser.add_argument("drop", metavar="DROP", help="the number of the one that goes to the bin")

    def run(self, **options: Any) -> bool:
        kept, dropped = _authority(options["keep"]), _authority(options["drop"])
        try:
            done = merge(kept, dropped, None)
        except SaveRefused as refusal:
            raise failure(str(refusal)) from None
        for pending in Propagation.objects.filter(merge=done):
            propagation.run(pending.pk)
        message = _("« %(dropped)s » est fusionnée dans « %(kept)s ». Notices liées modifiées : %(count)d.")
        self.say(message % {"dropped": dropped, "kept": kept, "count": done.steps.exclude(record=kept).count()})
        self.say(_("La fusion s’annule sur la page /duplicates/ du site."))
        return True


def _authority(number: str) -> Record:
    for family in FAMILIES:
        if found := authorities_by_number([number], family).get(number):
            return found
    raise failure(_("L’autorité %(number)s n’est pas dans ce catalogue.") % {"number": number})
