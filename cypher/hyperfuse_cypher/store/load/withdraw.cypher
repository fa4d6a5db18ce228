// One bounded step of hiding the nodes that a load changes. One that goes is left for write/purge. A vertex that
// stays becomes a staged one with its new properties, so that two can swap values that must be unique.
MATCH (change:HyperfuseStagedChange {hyperfuseFor: $hypergraph})
WITH change LIMIT $rows
CALL (change) {
  MATCH (change)-[:HYPERFUSE_CHANGES]->(n) WHERE change.id IS NOT NULL
  REMOVE n:Vertex
  SET n = properties(change), n:HyperfuseStagedVertex
}
CALL (change) {
  MATCH (change)-[:HYPERFUSE_CHANGES]->(n) WHERE change.id IS NULL
  REMOVE n:Vertex:Hyperedge, n.hypergraph
  SET n:HyperfuseDiscarded, n.hyperfuseFor = $hypergraph
  WITH n WHERE $unsettle
  MATCH (n)-[:FUSED_INTO|MAPS_TO]->()<-[:FRAME_MEMBER_OF*0..1]-(:FusionClass)-[:IN_FRAME]->(f)
  WHERE f.state = 'current' AND f.hypergraph = $hypergraph AND f.key =~ 'f-[0-9a-f]{16}'
  SET f.state = 'updating'
}
DETACH DELETE change
RETURN count(*) AS done, count(*) < $rows AS finished
