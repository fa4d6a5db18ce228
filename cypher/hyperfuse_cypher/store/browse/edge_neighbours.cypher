// The hyperedges that share the most vertices with a hyperedge.
<<match>>
MATCH (v)<<membership>>(n)
WITH DISTINCT v, n WHERE coalesce(<<isVertex(v)>>, false)
MATCH (v)<<membership>>(other) WHERE other <> n
WITH other, count(DISTINCT v) AS shared WHERE coalesce(<<isHyperedge(other)>>, false)
RETURN <<edgeId(other)>> AS id, <<edgeName(other)>> AS name, shared
ORDER BY shared DESC, id LIMIT $limit
