"""The tables, from the shipped files and the database to their compiled form."""
