// A page of classes, the largest first, each with its first few members.
<<match>>
WITH c, f ORDER BY c.size DESC, c.key SKIP $offset LIMIT $limit
RETURN {
  key: c.key, frame: f.key, edgeSize: c.edgeSize, size: c.size,
  sample: COLLECT {
    MATCH (v:<<Label>>)-[:FUSED_INTO]->(c)
    WITH v ORDER BY v.<<key>> LIMIT $sample
    RETURN {id: v.<<key>>, name: toStringOrNull(coalesce(v.name, v.label))}
  }
} AS item
