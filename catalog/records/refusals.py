"""Why a change to a record was not made. `str()` of each is a message for the cataloguer."""

from django.utils.translation import gettext as _

from catalog.marc.findings import Finding
from catalog.models import Record


class SaveRefused(Exception):
    """A rule on saving refused the record, and nothing was changed."""


class StaleRecord(SaveRefused):
    """The record was saved by someone else since it was opened. `current` is what is stored now."""

    def __init__(self, current: Record) -> None:
        super().__init__(_("Cette notice a été modifiée entre-temps. Relisez sa dernière version, puis recommencez."))
        self.current = current


class HasErrors(SaveRefused):
    """The edit brings in errors of cataloguing. Those that the stored record already had are not among `errors`."""

    def __init__(self, errors: list[Finding]) -> None:
        super().__init__(_("La notice n’est pas enregistrée, car elle contient de nouvelles erreurs."))
        self.errors = errors


class NeedsConfirmation(SaveRefused):
    """The edit would be copied into other records, and the caller asked to be told first."""

    def __init__(self) -> None:
        super().__init__(_("Cette modification serait reportée dans des notices liées."))
