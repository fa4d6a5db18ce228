// Hide some hyperedges, which write/purge then deletes with their relationships.
UNWIND $rows AS id
MATCH (e:Hyperedge {hypergraph: $hypergraph, id: id}) USING INDEX SEEK e:Hyperedge(hypergraph, id)
SET e:HyperfuseDiscarded, e.hyperfuseFor = $hypergraph
REMOVE e:Hyperedge, e.hypergraph
