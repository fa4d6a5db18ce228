// The other vertices in the fusion class of a vertex, in each layer.
// $hypergraph (text): the hypergraph's name
// $vertex (vertex id): the vertex, by id or by name
// $limit (integer, default 100): the most rows to return
MATCH (v:Vertex {hypergraph: $hypergraph, id: $vertex}) USING INDEX SEEK v:Vertex(hypergraph, id)
WITH v AS given
MATCH (given)-[:FUSED_INTO]->(c)-[:IN_FRAME]->(f {state: 'current'})<-[:HAS_FRAME]-(h {name: $hypergraph})
WHERE f.key =~ 'f-[0-9a-f]{16}'
MATCH (v)-[:FUSED_INTO]->(c) WHERE v <> given
RETURN c.edgeSize AS edgeSize, v[coalesce(h.vertexKey, 'id')] AS vertex, c.key AS class,
  coalesce(v[h.nameProperty], v.name, v.label, v.title) AS name
ORDER BY edgeSize, vertex
LIMIT $limit
