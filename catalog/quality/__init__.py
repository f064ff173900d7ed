"""Findings across the whole catalogue."""
