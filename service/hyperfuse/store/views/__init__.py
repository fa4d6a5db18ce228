"""Read-only answers from what is stored."""
