"""What the engine asks of an export target, beside the rule files in its folder."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import cached_property
from inspect import getfile
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar

from catalog.conversion.omissions import Ledger
from catalog.conversion.source import SourceRecord
from catalog.conversion.table import Folder, Rules
from catalog.conversion.values import Reading
from catalog.marc.record import Zone

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


class Target(ABC):
    code: ClassVar[str]  # what `--convert` takes, and the family of the records made
    label: ClassVar[str]
    used_by: ClassVar["StrOrPromise"]  # a few words that help to choose it in a menu
    syntaxes: ClassVar[tuple[str, ...]]  # those that the download menus offer
    punctuates: ClassVar[bool] = False  # whether ISBD punctuation goes between subfields, and not only inside them
    filing_marks: ClassVar[tuple[str, str] | None] = None  # what encloses the words that filing skips
    readings: ClassVar[Mapping[str, Reading]] = {}  # added to those that all targets share

    @cached_property
    def folder(self) -> Folder:
        return Folder(Path(getfile(type(self))).parent, self.readings)

    @cached_property
    def bibliographic(self) -> Rules:
        return self.folder.rules("")

    @cached_property
    def authority(self) -> Rules:
        return self.folder.rules("authority-")

    def implied_zones(self, source: SourceRecord) -> list[Zone]:
        """Return INTERMARC zones that the record lacks but implies. They are converted like its own."""
        return []

    @abstractmethod
    def indicator(self, mark: str, ledger: Ledger) -> str:
        """Return the indicator that a capital letter stands for in a rule's `to`."""

    @abstractmethod
    def parallel(self, latin: Zone, original: Zone, script: str, number: int) -> list[Zone]:
        """Return the two fields tied together, as pair `number` of the record. `script` is an ISO 15924 code."""

    @abstractmethod
    def finished(self, fields: list[Zone], source: SourceRecord) -> list[Zone]:
        """Return the record's fields in any order, with those that no rule can give, such as its identifiers."""
