"""Keep stored frames equal to their hypergraph's: read, solve, plan, write."""
