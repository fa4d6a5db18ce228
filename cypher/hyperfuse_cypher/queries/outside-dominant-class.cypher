// The vertices outside a frame's dominant class, the one with over half of its vertices.
// $hypergraph (text): the hypergraph's name
// $limit (integer, default 100): the most rows to return
MATCH (dominant:FusionClass {hypergraph: $hypergraph})-[:IN_FRAME]->(f:Frame {state: 'current'})
WHERE 2 * dominant.size > f.vertexCount AND f.key =~ 'f-[0-9a-f]{16}'
MATCH (h)-[:HAS_FRAME]->(f)<-[:IN_FRAME]-(c)<-[:FUSED_INTO]-(v) WHERE c <> dominant
RETURN v[coalesce(h.vertexKey, 'id')] AS vertex, f.edgeSize AS edgeSize, c.key AS class, c.size AS size,
  dominant.size AS dominantSize, f.key AS frame, coalesce(v[h.nameProperty], v.name, v.label, v.title) AS name
ORDER BY dominantSize DESC, frame, size DESC, vertex
LIMIT $limit
