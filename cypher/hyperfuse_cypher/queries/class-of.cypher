// The fusion class of a vertex, in each layer that it is in.
// $hypergraph (text): the hypergraph's name
// $vertex (vertex id): the vertex
MATCH (v:Vertex {hypergraph: $hypergraph, id: $vertex}) USING INDEX SEEK v:Vertex(hypergraph, id)
WITH v
MATCH (v)-[:FUSED_INTO]->(c)-[:IN_FRAME]->(f {hypergraph: $hypergraph, state: 'current'})
RETURN c.edgeSize AS edgeSize, c.key AS class, c.size AS size, f.key AS frame
ORDER BY edgeSize
