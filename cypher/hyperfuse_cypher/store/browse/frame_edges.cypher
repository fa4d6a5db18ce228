// The heaviest edges of a whole frame, each with its classes.
MATCH (f:Frame {hypergraph: $hypergraph, key: $frame}) USING INDEX SEEK f:Frame(hypergraph, key)
WHERE f.state = 'current'
MATCH (f)<-[:IN_FRAME]-(:FusionClass)-[:FRAME_MEMBER_OF]->(e:FrameEdge)
WITH DISTINCT e ORDER BY e.weight DESC, e.key LIMIT $limit
RETURN e.key AS key, e.edgeSize AS edgeSize, e.weight AS weight,
  [(c:FusionClass)-[m:FRAME_MEMBER_OF]->(e) | {id: c.key, counts: [m.count]}] AS members
