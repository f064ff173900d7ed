"""Links between records, as the zone tables define them: what a zone names, copies and expects back."""
