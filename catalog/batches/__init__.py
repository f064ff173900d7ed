"""Batch edits: the same operations applied to many records, with a preview and a way back."""
