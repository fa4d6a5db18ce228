// New derived nodes.
UNWIND $rows AS row
CREATE (n:<<Label>> {hypergraph: $hypergraph, key: row.id}) SET n += row.properties, n += $changed
