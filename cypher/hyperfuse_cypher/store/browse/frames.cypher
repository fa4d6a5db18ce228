// A page of frames, those with the most hyperedges first.
<<match>>
WITH f ORDER BY f.edgeCount DESC, f.edgeSize, f.key SKIP $offset LIMIT $limit
RETURN properties(f) AS item
