// The fusion class of a vertex, in each layer that it is in.
// $hypergraph (text): the hypergraph's name
// $vertex (vertex id): the vertex, by id or by name
MATCH (v:Vertex {hypergraph: $hypergraph, id: $vertex}) USING INDEX SEEK v:Vertex(hypergraph, id)
WITH v
MATCH (v)-[:FUSED_INTO]->(c)-[:IN_FRAME]->(f {hypergraph: $hypergraph, state: 'current'})
WHERE f.key =~ 'f-[0-9a-f]{16}'
RETURN c.edgeSize AS edgeSize, c.key AS class, c.size AS size, f.key AS frame
ORDER BY edgeSize
