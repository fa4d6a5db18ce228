// Binds n to the node that row.id names.
MATCH (n:<<Label>> {hypergraph: $hypergraph, <<key>>: row.id}) USING INDEX n:<<Label>>(hypergraph, <<key>>)
