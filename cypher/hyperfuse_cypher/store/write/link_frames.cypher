// Link new frames to their Hypergraph node.
MATCH (h:Hypergraph {name: $hypergraph}) WHERE <<ourHypergraph(h)>>
UNWIND $rows AS row
MATCH (f:Frame {hypergraph: $hypergraph, key: row.id}) USING INDEX SEEK f:Frame(hypergraph, key)
CREATE (h)-[:HAS_FRAME]->(f)
