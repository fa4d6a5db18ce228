// Whether two vertices fuse, in each layer that holds both.
// $hypergraph (text): the hypergraph's name
// $x (vertex id): one vertex, by id or by name
// $y (vertex id): the other
MATCH (x:Vertex {hypergraph: $hypergraph, id: $x}) USING INDEX SEEK x:Vertex(hypergraph, id)
MATCH (y:Vertex {hypergraph: $hypergraph, id: $y}) USING INDEX SEEK y:Vertex(hypergraph, id)
WITH x, y
MATCH (x)-[:FUSED_INTO]->(cx)-[:IN_FRAME]->(fx {hypergraph: $hypergraph, state: 'current'})
MATCH (y)-[:FUSED_INTO]->(cy)-[:IN_FRAME]->(fy {hypergraph: $hypergraph, state: 'current'})
WHERE fx.edgeSize = fy.edgeSize AND fx.key =~ 'f-[0-9a-f]{16}' AND fy.key =~ 'f-[0-9a-f]{16}'
RETURN fx.edgeSize AS edgeSize, cx = cy AS fused, fx = fy AS sameComponent
ORDER BY edgeSize
