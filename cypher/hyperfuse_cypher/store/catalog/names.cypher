// The recorded hypergraphs, and up to $most that vertices or hyperedges name, after $vertices and $hyperedges.
// Each of those takes one step in an index, however many nodes have it.
RETURN COLLECT {
    MATCH (h:Hypergraph) WHERE h.name IS :: STRING NOT NULL AND <<ourHypergraph(h)>> RETURN h.name
  } AS recorded,
  tail(reduce(found = [$vertices], step IN range(1, $most) | CASE WHEN size(found) < step THEN found ELSE
    found + COLLECT { MATCH (n:Vertex) WHERE n.hypergraph > found[-1] RETURN n.hypergraph ORDER BY n.hypergraph LIMIT 1 }
  END)) AS vertices,
  tail(reduce(found = [$hyperedges], step IN range(1, $most) | CASE WHEN size(found) < step THEN found ELSE
    found + COLLECT { MATCH (n:Hyperedge) WHERE n.hypergraph > found[-1] RETURN n.hypergraph ORDER BY n.hypergraph LIMIT 1 }
  END)) AS hyperedges
