// For each of some frame edges, the ids of up to row.most of the hyperedges that map to it.
UNWIND $rows AS row
MATCH (e:FrameEdge {hypergraph: $hypergraph, key: row.key}) USING INDEX SEEK e:FrameEdge(hypergraph, key)
UNWIND COLLECT { MATCH (n:<<Hyperedge>>)-[:MAPS_TO]->(e) RETURN n LIMIT $limit }[..row.most] AS n
RETURN <<edgeId(n)>> AS id
