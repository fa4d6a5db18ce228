// Those of some vertices that are members of another hypergraph's hyperedges.
UNWIND $refs AS ref
MATCH (v) WHERE elementId(v) = ref
  AND EXISTS { (v)-[:MEMBER_OF]->(e:Hyperedge) WHERE NOT coalesce(e.hypergraph = $hypergraph, false) }
RETURN collect(ref) AS refs
