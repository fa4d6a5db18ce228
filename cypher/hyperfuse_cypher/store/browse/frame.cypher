// One frame, in whatever state.
MATCH (f:Frame {hypergraph: $hypergraph, key: $frame}) USING INDEX SEEK f:Frame(hypergraph, key)
WHERE f.key =~ 'f-[0-9a-f]{16}'
RETURN properties(f) AS item
