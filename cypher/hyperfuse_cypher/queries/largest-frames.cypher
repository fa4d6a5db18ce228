// The frames of the components with the most vertices.
// $hypergraph (text): the hypergraph's name
// $limit (integer, default 20): the most rows to return
MATCH (f:Frame {hypergraph: $hypergraph, state: 'current'}) WHERE f.key =~ 'f-[0-9a-f]{16}'
RETURN f.key AS frame, f.edgeSize AS edgeSize, f.vertexCount AS vertices, f.edgeCount AS hyperedges,
  f.classCount AS classes, f.frameEdgeCount AS frameEdges, f.signalDimension AS signalDimension,
  f.reduction AS reduction, coalesce(f.rank, f.vertexCount - f.signalDimension + f.edgeSize - 1) AS rank
ORDER BY vertices DESC, hyperedges DESC, frame
LIMIT $limit
