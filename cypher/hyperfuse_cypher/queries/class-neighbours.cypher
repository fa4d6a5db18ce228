// The classes that share a frame edge with a class, by the hyperedges that join them.
// $hypergraph (text): the hypergraph's name
// $class (text): the class's key
// $limit (integer, default 100): the most rows to return
MATCH (c:FusionClass {hypergraph: $hypergraph, key: $class}) USING INDEX SEEK c:FusionClass(hypergraph, key)
WITH c
MATCH (c)-[:IN_FRAME]->(f {state: 'current'})<-[:HAS_FRAME]-(h) WHERE f.key =~ 'f-[0-9a-f]{16}'
WITH DISTINCT c, h
MATCH (c)-[:FRAME_MEMBER_OF]->(e)<-[:FRAME_MEMBER_OF]-(neighbour)
WITH h, neighbour, count(e) AS frameEdges, sum(e.weight) AS hyperedges
ORDER BY hyperedges DESC, neighbour.key LIMIT $limit
RETURN neighbour.key AS class, neighbour.size AS size, frameEdges, hyperedges, COLLECT {
  MATCH (v)-[:FUSED_INTO]->(neighbour)
  WITH v, v[coalesce(h.vertexKey, 'id')] AS id ORDER BY id LIMIT 5
  RETURN coalesce(coalesce(v[h.nameProperty], v.name, v.label, v.title), id)
} AS sample
ORDER BY hyperedges DESC, class
