"""Stored records as files."""
