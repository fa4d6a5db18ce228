// The changes, newest first, and those of one run largest first.
MATCH (change:FrameChange {hypergraph: $hypergraph})
WHERE <<ourFrameChange(change)>> AND ($since IS NULL OR change.at >= $since)
RETURN properties(change) AS properties ORDER BY change.at DESC, change.position
