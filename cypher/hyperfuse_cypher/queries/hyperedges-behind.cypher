// The hyperedges that map to a frame edge.
// $hypergraph (text): the hypergraph's name
// $frameEdge (text): the frame edge's key
// $limit (integer, default 100): the most rows to return
MATCH (e:FrameEdge {hypergraph: $hypergraph, key: $frameEdge}) USING INDEX SEEK e:FrameEdge(hypergraph, key)
WITH e
MATCH (e)<-[:FRAME_MEMBER_OF]-()-[:IN_FRAME]->({state: 'current'})<-[:HAS_FRAME]-(h)
WITH DISTINCT e, h
MATCH (edge)-[:MAPS_TO]->(e)
WITH h, edge, edge[coalesce(h.edgeKey, 'id')] AS hyperedge ORDER BY hyperedge LIMIT $limit
RETURN hyperedge, COLLECT {
  MATCH (edge)-[m]-(v) WHERE type(m) = coalesce(h.relationship, 'MEMBER_OF')
    AND EXISTS { (v)-[:FUSED_INTO]->({hypergraph: $hypergraph}) }
  UNWIND range(1, toInteger(coalesce(m.count, 1))) AS copy
  RETURN v[coalesce(h.vertexKey, 'id')] AS member ORDER BY member
} AS members
ORDER BY hyperedge
