// A page of hyperedges, each with its members, and with its frame edge if that frame is whole.
MATCH (n:<<Label>> <<scope>>) WHERE n.<<key>> IS :: STRING NOT NULL | INTEGER NOT NULL
WITH n ORDER BY n.<<key>> SKIP $offset LIMIT $limit
RETURN n.<<key>> AS id,
  [(v:<<Vertex>>)<<membership>>(n) |
    {id: v.<<vertexKey>>, count: CASE WHEN $attached THEN 1 ELSE coalesce(m.count, 1) END}
  ] AS members,
  head(COLLECT {
    MATCH (n)-[:MAPS_TO]->(e:FrameEdge)
    WHERE e.hypergraph = $hypergraph
      AND EXISTS { (e)<-[:FRAME_MEMBER_OF]-(:FusionClass)-[:IN_FRAME]->(:Frame {state: 'current'}) }
    RETURN e.key
  }) AS frameEdge
