// A page of frames, those with the most hyperedges first.
<<match>>
RETURN properties(f) AS item
ORDER BY f.edgeCount DESC, f.edgeSize, f.key SKIP $offset LIMIT $limit
