"""Searching the BnF's catalogue over SRU. Nothing else in Bordereau needs the network."""

from catalog.bnf.authorities import fetch, fetch_authority, fetch_targets, search_authorities, search_records
from catalog.bnf.client import PAGE_SIZE, BnfUnavailable, Page, is_configured, search

__all__ = [
    "PAGE_SIZE",
    "BnfUnavailable",
    "Page",
    "fetch",
    "fetch_authority",
    "fetch_targets",
    "is_configured",
    "search",
    "search_authorities",
    "search_records",
]
