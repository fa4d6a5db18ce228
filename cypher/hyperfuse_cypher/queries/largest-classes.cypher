// The fusion classes with the most vertices.
// $hypergraph (text): the hypergraph's name
// $limit (integer, default 20): the most rows to return
MATCH (c:FusionClass {hypergraph: $hypergraph})-[:IN_FRAME]->(f:Frame {state: 'current'})
RETURN c.key AS class, c.edgeSize AS edgeSize, c.size AS size, toFloat(c.size) / f.vertexCount AS share,
  f.key AS frame
ORDER BY size DESC, edgeSize, class
LIMIT $limit
