// One frame, in whatever state.
MATCH (f:Frame {hypergraph: $hypergraph, key: $frame}) USING INDEX SEEK f:Frame(hypergraph, key)
WHERE <<ourFrame(f)>>
RETURN properties(f) AS item
