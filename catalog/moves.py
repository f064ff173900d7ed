"""Released module paths that have moved. Each old path imports as the module that now does its work."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVES = {
    "catalog.bin": "catalog.records.bin",
    "catalog.checking": "catalog.records.checking",
    "catalog.columns": "catalog.records.columns",
    "catalog.csv_reports": "catalog.support.csv_reports",
    "catalog.definitions.browsing": "catalog.table_edits.zone_list",
    "catalog.definitions.code_lists": "catalog.table_edits.code_lists",
    "catalog.definitions.editing": "catalog.table_edits.editing",
    "catalog.definitions.follow_up": "catalog.table_edits.follow_up",
    "catalog.definitions.impact": "catalog.table_edits.impact",
    "catalog.definitions.install": "catalog.table_edits.install",
    "catalog.definitions.losses": "catalog.table_edits.losses",
    "catalog.definitions.subjects": "catalog.table_edits.tables",
    "catalog.definitions.tags": "catalog.table_edits.tags",
    "catalog.definitions.trial": "catalog.table_edits.affected_tags",
    "catalog.definitions.types": "catalog.table_edits.types",
    "catalog.definitions.undoing": "catalog.table_edits.undoing",
    "catalog.definitions.vocabulary": "catalog.table_edits.editing",
    "catalog.definitions.wording": "catalog.table_edits.wording",
    "catalog.drafts.mending": "catalog.drafts.corrections",
    "catalog.examples": "catalog.records.examples",
    "catalog.exchange.charsets": "catalog.exchange.encodings.charsets",
    "catalog.exchange.iso5426": "catalog.exchange.encodings.iso5426",
    "catalog.exchange.line_escapes": "catalog.exchange.text.escapes",
    "catalog.exchange.line_file": "catalog.exchange.text.line_file",
    "catalog.exchange.line_zone": "catalog.exchange.text.line_zone",
    "catalog.exchange.lines": "catalog.exchange.text.lines",
    "catalog.exchange.marc8": "catalog.exchange.encodings.marc8",
    "catalog.exchange.mrk": "catalog.exchange.text.mrk",
    "catalog.exchange.plausibility": "catalog.exchange.encodings.plausibility",
    "catalog.exporting": "catalog.exports.exporting",
    "catalog.history": "catalog.records.history",
    "catalog.identifiers": "catalog.records.identifiers",
    "catalog.importing": "catalog.imports",
    "catalog.importing.files": "catalog.imports.files",
    "catalog.importing.local_work": "catalog.imports.local_work",
    "catalog.importing.matching": "catalog.imports.matching",
    "catalog.importing.notes": "catalog.imports.notes",
    "catalog.importing.preview": "catalog.imports.preview",
    "catalog.importing.running": "catalog.imports.running",
    "catalog.importing.staging": "catalog.imports.staging",
    "catalog.importing.turns": "catalog.imports.turns",
    "catalog.importing.undoing": "catalog.imports.undoing",
    "catalog.importing.uploads": "catalog.imports.uploads",
    "catalog.importing.working": "catalog.imports.working",
    "catalog.linking": "catalog.links.linking",
    "catalog.marc.consistency": "catalog.marc.tables.consistency",
    "catalog.marc.definitions": "catalog.marc.tables.definitions",
    "catalog.marc.guide": "catalog.marc.tables.guide",
    "catalog.marc.new_types": "catalog.marc.tables.new_types",
    "catalog.marc.table_diff": "catalog.marc.tables.diff",
    "catalog.marc.table_json": "catalog.marc.tables.json_values",
    "catalog.marc.table_merge": "catalog.marc.tables.merge",
    "catalog.marc.table_rows": "catalog.marc.tables.tree",
    "catalog.messages": "catalog.wording.findings",
    "catalog.models.vocabulary_history": "catalog.models.table_history",
    "catalog.pacing": "catalog.support.pacing",
    "catalog.propagation": "catalog.records.propagation",
    "catalog.refusals": "catalog.records.refusals",
    "catalog.resources": "catalog.support.resources",
    "catalog.saving": "catalog.records.saving",
    "catalog.search.folding": "catalog.marc.folding",
    "catalog.storing": "catalog.records.rows",
}


class MovedModules(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVES else None

    def exec_module(self, module: ModuleType) -> None:
        # The import system hands out what it finds in `sys.modules` afterwards, so both paths name one module.
        sys.modules[module.__name__] = import_module(MOVES[module.__name__])
