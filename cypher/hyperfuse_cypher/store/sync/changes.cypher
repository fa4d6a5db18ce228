// The changes, newest first, and those of one run largest first.
MATCH (change:FrameChange {hypergraph: $hypergraph})
WHERE change.key =~ 'x-[0-9a-f]{16}' AND ($since IS NULL OR change.at >= $since)
RETURN properties(change) AS properties ORDER BY change.at DESC, change.position
