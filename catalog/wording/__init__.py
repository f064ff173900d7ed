"""Findings in the cataloguer's words."""
