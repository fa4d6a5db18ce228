// The counts of each edge size. Its outliers are the vertices outside large classes, if those hold most.
MATCH (f:Frame {hypergraph: $hypergraph}) WHERE <<whole(f)>>
WITH f, [(f)<-[:IN_FRAME]-(c:FusionClass) WHERE c.size > 1 | c.size] AS sizes
WITH f.edgeSize AS edgeSize, count(f) AS frameCount, sum(f.vertexCount) AS vertexCount,
  sum(reduce(total = 0, n IN sizes | total + n)) AS fusedVertexCount, sum(size(sizes)) AS fusedClassCount,
  sum(reduce(total = 0, n IN [n IN sizes WHERE n >= $large OR 2 * n > f.vertexCount] | total + n)) AS inLarge,
  toInteger(sum(round(f.frameEdgeCount / f.reduction))) AS edgeCount, sum(f.frameEdgeCount) AS frameEdgeCount
RETURN edgeSize, fusedVertexCount, vertexCount, fusedClassCount,
  CASE WHEN 2 * inLarge > vertexCount THEN vertexCount - inLarge ELSE 0 END AS outlierCount,
  frameCount, edgeCount, frameEdgeCount
ORDER BY edgeSize
