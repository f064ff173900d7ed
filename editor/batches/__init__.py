"""The pages of batch edits."""
