// One bounded step of giving the frames of format 1 their rank, which follows from what they hold.
MATCH (f:Frame) USING INDEX SEEK f:Frame(hypergraph, key)
WHERE f.hypergraph = $hypergraph AND f.key > $after AND <<ourFrame(f)>>
WITH f ORDER BY f.hypergraph, f.key LIMIT $rows
SET f.rank = toIntegerOrNull(f.vertexCount) - toIntegerOrNull(f.signalDimension) + toIntegerOrNull(f.edgeSize) - 1
RETURN count(f) AS done, max(f.key) AS last, sum(f.rank) AS rank
