"""Small helpers that know nothing of MARC."""
