// One bounded step of showing staged nodes.
MATCH (staged:<<Staged>> {hyperfuseFor: $hypergraph})
WITH staged LIMIT $rows
OPTIONAL MATCH (n:<<Label>> {hypergraph: $hypergraph, id: staged.id}) USING INDEX SEEK n:<<Label>>(hypergraph, id)
WITH staged, head(collect(n)) AS twin
WITH collect(CASE WHEN twin IS NULL THEN staged END) AS new,
  collect(CASE WHEN twin IS NOT NULL THEN [staged, twin] END) AS pairs
// A twin is a known vertex that an append has attributes for, or a node that a user wrote while the load ran.
CALL (pairs) {
  UNWIND pairs AS pair
  WITH pair[0] AS staged, pair[1] AS n
  CALL (staged, n) { MATCH (staged)-[m:MEMBER_OF]->(e) CREATE (n)-[copy:MEMBER_OF]->(e) SET copy = properties(m) }
  CALL (staged, n) { MATCH (v)-[m:MEMBER_OF]->(staged) CREATE (v)-[copy:MEMBER_OF]->(n) SET copy = properties(m) }
  SET n += properties(staged)
  REMOVE n.hyperfuseFor, n.hyperfuseClasses
  DETACH DELETE staged
}
// A vertex that format 2 staged joins the classes of the one that it replaces, so that they keep their keys.
CALL (new) {
  UNWIND new AS n
  CALL (n) {
    UNWIND n.hyperfuseClasses AS key
    MATCH (c:FusionClass {hypergraph: $hypergraph, key: key}) USING INDEX SEEK c:FusionClass(hypergraph, key)
    CREATE (n)-[:FUSED_INTO]->(c)
  }
  SET n:<<Label>>, n.hypergraph = $hypergraph
  REMOVE n:<<Staged>>, n.hyperfuseFor, n.hyperfuseClasses
}
RETURN size(new) + size(pairs) AS done, size(new) + size(pairs) < $rows AS finished
