// The fusion classes with the most vertices.
// $hypergraph (text): the hypergraph's name
// $limit (integer, default 20): the most rows to return
MATCH (f:Frame {hypergraph: $hypergraph, state: 'current'}) WHERE f.key =~ 'f-[0-9a-f]{16}'
WITH DISTINCT f
MATCH (f)<-[:IN_FRAME]-(c:FusionClass)
WITH c, f ORDER BY c.size DESC, c.edgeSize, c.key LIMIT $limit
MATCH (h)-[:HAS_FRAME]->(f)
RETURN c.key AS class, c.edgeSize AS edgeSize, c.size AS size, toFloat(c.size) / f.vertexCount AS share,
  f.key AS frame, COLLECT {
    MATCH (v)-[:FUSED_INTO]->(c)
    WITH v, v[coalesce(h.vertexKey, 'id')] AS id ORDER BY id LIMIT 5
    RETURN coalesce(coalesce(v[h.nameProperty], v.name, v.label, v.title), id)
  } AS sample
ORDER BY size DESC, edgeSize, class
