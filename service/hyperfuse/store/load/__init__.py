"""Change a hypergraph's own data: load, attach and drop it, and recover from an interrupted change."""
