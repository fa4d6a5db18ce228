// Vertices that no query on the graph model can see yet.
UNWIND $rows AS properties
CREATE (v:HyperfuseStagedVertex) SET v = properties, v.hyperfuseFor = $hypergraph
RETURN collect([v.id, elementId(v)]) AS refs
