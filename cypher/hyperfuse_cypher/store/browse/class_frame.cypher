// The frame that a class is in, in whatever state.
MATCH (c:FusionClass {hypergraph: $hypergraph, key: $key}) USING INDEX SEEK c:FusionClass(hypergraph, key)
MATCH (c)-[:IN_FRAME]->(f:Frame) WHERE <<ourFrame(f)>>
RETURN f.key AS frame
