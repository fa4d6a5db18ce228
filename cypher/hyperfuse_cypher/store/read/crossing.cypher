// A membership of one of these nodes whose other end is outside the hypergraph.
UNWIND $refs AS ref
MATCH (n) WHERE elementId(n) = ref
MATCH (n)-[m:MEMBER_OF]-()
WITH startNode(m) AS v, endNode(m) AS e
WHERE v:Vertex AND e:Hyperedge
  AND coalesce(v.hypergraph = $hypergraph, false) <> coalesce(e.hypergraph = $hypergraph, false)
WITH v, e LIMIT 1
RETURN collect([v.id, v.hypergraph, e.id, e.hypergraph]) AS crossings
