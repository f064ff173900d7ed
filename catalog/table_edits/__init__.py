"""Edits of the zone tables, types and code lists: checks, impact, journal and upgrades."""
