// What load/nodes returns, for the nodes whose ids are in $refs.
UNWIND $refs AS id
MATCH (n:<<Label>> {hypergraph: $hypergraph, id: id}) USING INDEX SEEK n:<<Label>>(hypergraph, id)
RETURN collect(n.id) AS ids, collect(elementId(n)) AS refs, collect(COUNT { <<memberships>> }) AS degrees,
  collect(CASE WHEN size(keys(n)) > 2 THEN [elementId(n), properties(n)] END) AS properties
