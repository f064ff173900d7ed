"""Records, tables and validation in plain Python: no Django, no database."""
