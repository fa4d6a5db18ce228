// One bounded step of giving the frames of format 1 their rank, which follows from what they hold.
MATCH (f:Frame {hypergraph: $hypergraph})
WHERE <<ourFrame(f)>> AND f.rank IS NULL
  AND all(number IN [f.vertexCount, f.signalDimension, f.edgeSize] WHERE number IS :: INTEGER NOT NULL)
WITH f LIMIT $rows
SET f.rank = f.vertexCount - f.signalDimension + f.edgeSize - 1
RETURN count(f) AS done
