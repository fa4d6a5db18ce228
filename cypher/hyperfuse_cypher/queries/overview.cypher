// Each hypergraph's state, and the totals of its frames.
// $hypergraph (text, default null): the hypergraph's name, or null for all of them
MATCH (h:Hypergraph) WHERE ($hypergraph IS NULL OR h.name = $hypergraph)
  AND h.hypergraph = h.name AND h.revision IS NOT NULL AND h.formatVersion IS NOT NULL
OPTIONAL MATCH (h)-[:HAS_FRAME]->(f:Frame {state: 'current'}) WHERE f.key =~ 'f-[0-9a-f]{16}'
WITH h, count(f) AS frames, sum(f.classCount) AS classes, sum(f.frameEdgeCount) AS frameEdges,
  sum(round(f.frameEdgeCount / f.reduction)) AS distinctHyperedges,
  sum(coalesce(f.rank, f.vertexCount - f.signalDimension + f.edgeSize - 1)) AS rank
RETURN h.name AS hypergraph, h.state AS state, h.vertexCount AS vertices, h.edgeCount AS hyperedges,
  frames, classes, frameEdges, CASE WHEN frames > 0 THEN frameEdges / distinctHyperedges END AS reduction,
  h.computedAt AS computedAt, coalesce(h.sizes, 'apart') AS sizes, rank
ORDER BY hypergraph
