"""The links between records, derived from their zones."""
