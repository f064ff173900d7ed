"""What a cataloguer can do to a record before saving it."""
