// Binds n to the node that row.id names. Just after a load the statistics may say that the index is empty, and
// a hint without SEEK would then let the planner scan all of it for each row.
MATCH (n:<<Label>> {hypergraph: $hypergraph, <<key>>: row.id}) USING INDEX SEEK n:<<Label>>(hypergraph, <<key>>)
