// One bounded step of marking the classes of an older format as changed now.
MATCH (c:FusionClass) USING INDEX SEEK c:FusionClass(hypergraph, key)
WHERE c.hypergraph = $hypergraph AND c.key > $after AND <<ourFusionClass(c)>>
WITH c ORDER BY c.hypergraph, c.key LIMIT $rows
SET c.changedAt = $now
RETURN count(c) AS done, max(c.key) AS last
