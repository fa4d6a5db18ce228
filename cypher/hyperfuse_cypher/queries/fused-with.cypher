// The other vertices in the fusion class of a vertex, in each layer.
// $hypergraph (text): the hypergraph's name
// $vertex (vertex id): the vertex, by id or by name
// $limit (integer, default 100): the most rows to return
MATCH (v:Vertex {hypergraph: $hypergraph, id: $vertex}) USING INDEX SEEK v:Vertex(hypergraph, id)
WITH v
MATCH (v)-[:FUSED_INTO]->(c)-[:IN_FRAME]->(f {state: 'current'})<-[:HAS_FRAME]-(h {name: $hypergraph})
WHERE f.key =~ 'f-[0-9a-f]{16}'
MATCH (other)-[:FUSED_INTO]->(c) WHERE other <> v
RETURN c.edgeSize AS edgeSize, other[coalesce(h.vertexKey, 'id')] AS vertex, c.key AS class,
  coalesce(other[h.nameProperty], other.name, other.label) AS name
ORDER BY edgeSize, vertex
LIMIT $limit
