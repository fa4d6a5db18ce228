// The hyperedges that map to a frame edge.
// $hypergraph (text): the hypergraph's name
// $frameEdge (text): the frame edge's key
// $limit (integer, default 100): the most rows to return
MATCH (e:FrameEdge {hypergraph: $hypergraph, key: $frameEdge}) USING INDEX SEEK e:FrameEdge(hypergraph, key)
WITH e
MATCH (e)<-[:FRAME_MEMBER_OF]-()-[:IN_FRAME]->(f {state: 'current'})<-[:HAS_FRAME]-(h)
WHERE f.key =~ 'f-[0-9a-f]{16}'
WITH DISTINCT e, h
MATCH (edge)-[:MAPS_TO]->(e)
WITH h, edge, edge[coalesce(h.edgeKey, 'id')] AS hyperedge ORDER BY hyperedge LIMIT $limit
WITH hyperedge, edge, COLLECT {
  MATCH (edge)-[m]-(v)
  WHERE type(m) IN [] + coalesce(h.relationship, 'MEMBER_OF')
    AND CASE h.direction WHEN 'vertex-to-edge' THEN startNode(m) WHEN 'edge-to-vertex' THEN endNode(m) ELSE v END = v
    AND EXISTS { (v)-[:FUSED_INTO]->({hypergraph: $hypergraph}) }
  WITH v, sum(CASE WHEN h.vertexLabel IS NULL THEN coalesce(toIntegerOrNull(m.count), 1) ELSE 1 END) AS count
  UNWIND range(1, CASE WHEN h.distinct THEN 1 ELSE count END) AS copy
  WITH v, v[coalesce(h.vertexKey, 'id')] AS id ORDER BY id
  RETURN {id: id, name: coalesce(v[h.nameProperty], v.name, v.label, v.title)}
} AS members
RETURN hyperedge, [member IN members | member.id] AS members, [member IN members | member.name] AS names,
  coalesce(edge.name, edge.label, edge.title) AS name
ORDER BY hyperedge
