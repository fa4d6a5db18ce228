// Some hyperedges of each of some vertices: framed ones first, then small ones, then by their frame edge.
<<match>>
RETURN <<vertexId(v)>> AS id, COLLECT {
  MATCH (v)<<membership>>(n)
  WITH DISTINCT n WHERE coalesce(<<isHyperedge(n)>>, false)
  WITH n, head([(n)-[:MAPS_TO]->(e) WHERE e.hypergraph = $hypergraph | e]) AS e
  WHERE $edgeSize IS NULL OR e.edgeSize = $edgeSize
  RETURN <<edgeId(n)>> AS edge ORDER BY e.edgeSize, e.weight DESC, e.key, edge SKIP $offset LIMIT $limit
} AS edges
