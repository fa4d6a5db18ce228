"""Notice edits, and recompute what they touch."""
