"""Bringing files of records into the catalogue: preview, run, report and undo."""
