// The other vertices in the fusion class of a vertex, in each layer.
// $hypergraph (text): the hypergraph's name
// $vertex (vertex id): the vertex
// $limit (integer, default 100): the most rows to return
MATCH (v:Vertex {hypergraph: $hypergraph, id: $vertex}) USING INDEX SEEK v:Vertex(hypergraph, id)
WITH v
MATCH (v)-[:FUSED_INTO]->(c)-[:IN_FRAME]->({state: 'current'})<-[:HAS_FRAME]-(h {name: $hypergraph})
MATCH (other)-[:FUSED_INTO]->(c) WHERE other <> v
RETURN c.edgeSize AS edgeSize, other[coalesce(h.vertexKey, 'id')] AS vertex, c.key AS class
ORDER BY edgeSize, vertex
LIMIT $limit
