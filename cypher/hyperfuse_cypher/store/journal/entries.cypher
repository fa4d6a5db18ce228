// A service's waiting entries, with the labels and the hypergraph that each touched node has now.
MATCH (entry:HyperfuseEntry) WHERE entry.service = $service
WITH entry LIMIT $most
RETURN elementId(entry) AS ref, (timestamp() - entry.at) / 1000.0 AS age, entry.refs AS refs,
  entry.overflow AS overflow, entry.damage AS damage, entry.balance AS balance, entry.beat AS beat,
  COLLECT {
    UNWIND entry.refs AS ref MATCH (n) WHERE elementId(n) = ref RETURN [ref, labels(n), n.hypergraph]
  } AS nodes
