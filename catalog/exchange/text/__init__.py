"""The syntaxes that write one zone a line."""
