// The components in which no two vertices fuse, and those in which all do.
// $hypergraph (text): the hypergraph's name
// $limit (integer, default 100): the most rows to return
MATCH (f:Frame {hypergraph: $hypergraph, state: 'current'})
WHERE (f.stable OR f.classCount = 1) AND f.key =~ 'f-[0-9a-f]{16}'
RETURN f.key AS frame, CASE WHEN f.stable THEN 'stable' ELSE 'collapsed' END AS kind, f.edgeSize AS edgeSize,
  f.vertexCount AS vertices, f.edgeCount AS hyperedges
ORDER BY vertices DESC, hyperedges DESC, frame
LIMIT $limit
