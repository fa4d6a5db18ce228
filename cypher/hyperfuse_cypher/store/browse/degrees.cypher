// How many hyperedges each of some vertices is in: in all, or framed at one edge size.
<<match>>
RETURN <<vertexId(v)>> AS id, COUNT {
  MATCH (v)<<membership>>(n)
  WITH DISTINCT n WHERE coalesce(<<isHyperedge(n)>>, false)
    AND ($edgeSize IS NULL OR EXISTS { (n)-[:MAPS_TO]->({hypergraph: $hypergraph, edgeSize: $edgeSize}) })
  RETURN n
} AS degree
