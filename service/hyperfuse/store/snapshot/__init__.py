"""Read a hypergraph and its stored frames from Neo4j into arrays."""
