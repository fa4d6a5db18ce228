// Binds v to the members of a class, if its frame is whole.
MATCH (class:FusionClass {hypergraph: $hypergraph, key: $key}) USING INDEX SEEK class:FusionClass(hypergraph, key)
WHERE EXISTS { (class)-[:IN_FRAME]->(:Frame {state: 'current'}) }
MATCH (v:<<Vertex>>)-[:FUSED_INTO]->(class)
