"""Searching the BnF's catalogue over SRU. Nothing else in Bordereau needs the network."""

from catalog.bnf.authorities import fetch_authority, search_authorities
from catalog.bnf.client import PAGE_SIZE, BnfUnavailable, Page, is_configured, search

__all__ = ["PAGE_SIZE", "BnfUnavailable", "Page", "fetch_authority", "is_configured", "search", "search_authorities"]
