"""Full-text search of records and authorities, with the same results on SQLite and PostgreSQL."""

from catalog.search.finding import Criteria, Hits, Sort, matching_records, search
from catalog.search.indexing import index_records
from catalog.search.suggesting import suggest_authorities
from catalog.search.titles import sort_title

__all__ = [
    "Criteria",
    "Hits",
    "Sort",
    "index_records",
    "matching_records",
    "search",
    "sort_title",
    "suggest_authorities",
]
