// For each of some frame edges, up to row.most of the hyperedges that map to it.
UNWIND $rows AS row
MATCH (e:FrameEdge {hypergraph: $hypergraph, key: row.key}) USING INDEX SEEK e:FrameEdge(hypergraph, key)
UNWIND COLLECT { MATCH (n:<<Label>>)-[:MAPS_TO]->(e) RETURN n LIMIT $limit }[..row.most] AS n
RETURN n.<<key>> AS id, e.key AS frameEdge,
  [(v:<<Vertex>>)<<membership>>(n) | {
    id: v.<<vertexKey>>,
    name: toStringOrNull(coalesce(v.name, v.label)),
    count: CASE WHEN $attached THEN 1 ELSE coalesce(m.count, 1) END,
    classKey: head([
      (v)-[:FUSED_INTO]->(c:FusionClass) WHERE c.hypergraph = $hypergraph AND c.edgeSize = e.edgeSize | c.key
    ])
  }] AS members
