"""Why a change to a record was not made. `str()` of each is a message for the cataloguer."""

from django.utils.translation import gettext as _

from catalog.models import Record


class SaveRefused(Exception):
    """Nothing was changed."""


class StaleRecord(SaveRefused):
    """The record was saved by someone else since it was opened. `current` is what is stored now."""

    def __init__(self, current: Record) -> None:
        super().__init__(_("Cette notice a été modifiée entre-temps. Relisez sa dernière version, puis recommencez."))
        self.current = current
