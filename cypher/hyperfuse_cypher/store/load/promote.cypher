// One bounded step of showing staged nodes. A vertex joins the classes of the one that it replaces, so
// that the next difference keeps their keys.
MATCH (n:<<Staged>> {hyperfuseFor: $hypergraph})
WITH n LIMIT $rows
CALL (n) {
  UNWIND n.hyperfuseClasses AS key
  MATCH (c:FusionClass {hypergraph: $hypergraph, key: key}) USING INDEX SEEK c:FusionClass(hypergraph, key)
  CREATE (n)-[:FUSED_INTO]->(c)
}
SET n:<<Label>>, n.hypergraph = $hypergraph
REMOVE n:<<Staged>>, n.hyperfuseFor, n.hyperfuseClasses
RETURN count(n) AS done
