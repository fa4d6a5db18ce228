"""Writing a hypergraph, or its frames, to a file."""
