// A frame's edges, heaviest first. A class is listed as often as it is a member.
// $hypergraph (text): the hypergraph's name
// $frame (text): the frame's key
// $limit (integer, default 100): the most rows to return
MATCH (f:Frame {hypergraph: $hypergraph, key: $frame}) USING INDEX SEEK f:Frame(hypergraph, key)
WITH f WHERE f.state = 'current' AND $frame =~ 'f-[0-9a-f]{16}'
MATCH (f)<-[:IN_FRAME]-()-[:FRAME_MEMBER_OF]->(e)
WITH DISTINCT e ORDER BY e.weight DESC, e.key LIMIT $limit
RETURN e.key AS frameEdge, e.weight AS weight,
  COLLECT { MATCH (c)-[m:FRAME_MEMBER_OF]->(e) UNWIND range(1, m.count) AS copy RETURN c.key ORDER BY c.key } AS classes
ORDER BY weight DESC, frameEdge
