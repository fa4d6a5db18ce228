// The largest number that is a hyperedge's id.
MATCH (e:Hyperedge) USING INDEX SEEK e:Hyperedge(hypergraph, id)
WHERE e.hypergraph = $hypergraph AND e.id >= 0
RETURN e.id AS id ORDER BY e.hypergraph DESC, e.id DESC LIMIT 1
