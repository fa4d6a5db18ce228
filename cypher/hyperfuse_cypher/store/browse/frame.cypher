// One frame, in whatever state.
MATCH (f:Frame {hypergraph: $hypergraph, key: $frame}) USING INDEX SEEK f:Frame(hypergraph, key)
RETURN properties(f) AS item
