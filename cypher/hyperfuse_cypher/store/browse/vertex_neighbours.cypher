// The vertices that share the most hyperedges with a vertex.
<<match>>
MATCH (v)<<membership>>(n)
WITH DISTINCT v, n WHERE coalesce(<<isHyperedge(n)>>, false)
MATCH (other)<<membership>>(n) WHERE other <> v
WITH other, count(DISTINCT n) AS shared WHERE coalesce(<<isVertex(other)>>, false)
RETURN <<vertexId(other)>> AS id, <<vertexName(other)>> AS name, shared
ORDER BY shared DESC, id LIMIT $limit
