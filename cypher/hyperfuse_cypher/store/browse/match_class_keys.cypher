// Binds c to the classes with these keys whose frames are whole, and f to their frames.
UNWIND $keys AS key
MATCH (c:FusionClass {hypergraph: $hypergraph, key: key}) USING INDEX SEEK c:FusionClass(hypergraph, key)
MATCH (c)-[:IN_FRAME]->(f:Frame) WHERE <<whole(f)>><<wantedFrame>>
