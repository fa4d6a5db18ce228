// Derived nodes that are no longer wanted. Our relationships to them have gone before, in batches.
UNWIND $rows AS row
MATCH (n:<<Label>> {hypergraph: $hypergraph, key: row.id}) USING INDEX SEEK n:<<Label>>(hypergraph, key)
DETACH DELETE n
