// Binds c and f to the classes that have these keys, if their frames are whole.
UNWIND $keys AS key
MATCH (c:FusionClass {hypergraph: $hypergraph, key: key}) USING INDEX SEEK c:FusionClass(hypergraph, key)
MATCH (c)-[:IN_FRAME]->(f:Frame) WHERE f.state = 'current'
