// The totals of the frames, for each edge size and state.
MATCH (f:Frame {hypergraph: $hypergraph}) WHERE <<ourFrame(f)>>
RETURN f.edgeSize AS edgeSize, f.state AS state, count(f) AS frames,
  sum(toIntegerOrNull(f.vertexCount)) AS vertices, sum(toIntegerOrNull(f.frameEdgeCount)) AS frameEdges,
  sum(toInteger(round(toFloatOrNull(f.frameEdgeCount) / toFloatOrNull(f.reduction)))) AS hyperedges
ORDER BY edgeSize
