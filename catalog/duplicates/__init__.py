"""Finding records that describe one thing, and merging them."""
