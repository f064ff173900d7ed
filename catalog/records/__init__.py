"""Stored records. This package is their only writer, and holds every rule on what may be saved."""
