// The frames of the components with the most vertices.
// $hypergraph (text): the hypergraph's name
// $limit (integer, default 20): the most rows to return
MATCH (f:Frame {hypergraph: $hypergraph, state: 'current'})
RETURN f.key AS frame, f.edgeSize AS edgeSize, f.vertexCount AS vertices, f.edgeCount AS hyperedges,
  f.classCount AS classes, f.frameEdgeCount AS frameEdges, f.signalDimension AS signalDimension,
  f.reduction AS reduction
ORDER BY vertices DESC, hyperedges DESC, frame
LIMIT $limit
