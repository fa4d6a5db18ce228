// A page of hyperedges, each with its members, and with its frame edge if that frame is whole.
<<match>>
WITH n, <<edgeId(n)>> AS id ORDER BY id SKIP $offset LIMIT $limit
RETURN id, <<edgeName(n)>> AS name,
  COLLECT {
    MATCH (v)<<membership>>(n)
    WITH v, collect(<<count(m)>>) AS counts WHERE coalesce(<<isVertex(v)>>, false)
    RETURN {id: <<vertexId(v)>>, counts: counts}
  } AS members,
  head(COLLECT {
    MATCH (n)-[:MAPS_TO]->(e)
    WHERE e.hypergraph = $hypergraph AND <<ourFrameEdge(e)>>
      AND EXISTS { (e)<-[:FRAME_MEMBER_OF]-(:FusionClass)-[:IN_FRAME]->(:Frame {state: 'current'}) }
    RETURN e.key
  }) AS frameEdge
