"""Character encodings: their decoders, and the choice among them."""
