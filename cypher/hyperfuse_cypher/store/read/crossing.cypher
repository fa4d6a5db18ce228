// A membership with one end in this hypergraph and one outside it.
CALL () {
  MATCH (v:Vertex {hypergraph: $hypergraph})-[:MEMBER_OF]->(e:Hyperedge)
  WHERE e.hypergraph IS NULL OR e.hypergraph <> $hypergraph
  RETURN v, e LIMIT 1
  UNION ALL
  MATCH (v:Vertex)-[:MEMBER_OF]->(e:Hyperedge {hypergraph: $hypergraph})
  WHERE v.hypergraph IS NULL OR v.hypergraph <> $hypergraph
  RETURN v, e LIMIT 1
}
RETURN v.id AS vertex, v.hypergraph AS vertexHypergraph, e.id AS edge, e.hypergraph AS edgeHypergraph LIMIT 1
