// A service's waiting entries, with the labels and the hypergraph that each touched node has now.
// If together they name more than $mostRefs nodes, or one was altered, they count as having overflowed.
MATCH (entry:HyperfuseEntry) WHERE entry.service = $service
WITH entry, CASE WHEN entry.refs IS :: LIST<STRING NOT NULL> NOT NULL THEN size(entry.refs) ELSE $mostRefs + 1 END AS named
WITH collect(entry) AS entries, sum(named) > $mostRefs AS tooMany
UNWIND entries AS entry
WITH entry, tooMany, CASE WHEN tooMany THEN [] ELSE entry.refs END AS refs
RETURN elementId(entry) AS ref, coalesce(timestamp() - toIntegerOrNull(entry.at), 0) / 1000.0 AS age, refs,
  COLLECT { UNWIND refs AS ref MATCH (n) WHERE elementId(n) = ref RETURN [ref, labels(n), n.hypergraph] } AS nodes,
  entry.editOf AS edit_of, tooMany OR entry.overflow = true AS overflow, entry.full = true AS full,
  entry.damage = true AS damage, entry.foreign = true AS foreign, entry.probe = true AS probe
