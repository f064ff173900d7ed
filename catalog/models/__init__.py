from catalog.models.batches import Batch, BatchItem
from catalog.models.changes import ChangeFeed, RecordChange
from catalog.models.drafts import Draft, DraftStep, RecordTemplate
from catalog.models.duplicates import MatchKey, Merge, MergeStep
from catalog.models.formats import Code, CodeList, DocumentType, Format, RecordType, TablesVersion
from catalog.models.imports import ImportBatch, ImportNote, ImportPiece, ImportStatus, NoteKind, OnMatch
from catalog.models.quality import FindingGroup, Impact, Survey
from catalog.models.records import HeadingDisplay, Link, LocalCounter, Propagation, Reason, Record, Revision
from catalog.models.search import SearchEntry, SearchKeys, Variant
from catalog.models.table_history import Disagreement, ShippedTable, TableChange
from catalog.models.zones import (
    IndicatorDefinition,
    IndicatorValue,
    PositionDefinition,
    PositionValue,
    Rule,
    SubfieldDefinition,
    ZoneDefinition,
)
