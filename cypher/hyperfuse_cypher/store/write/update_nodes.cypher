// Change our properties of derived nodes, and leave users' own as they are.
UNWIND $rows AS row
MATCH (n:<<Label>> {hypergraph: $hypergraph, key: row.id}) USING INDEX SEEK n:<<Label>>(hypergraph, key)
SET n += row.properties
