// Binds n and id to the next page of a hypergraph's nodes. Without the hint, the statistics of a
// freshly loaded database can lead the planner to the index on `hypergraph` alone.
MATCH (n:<<Label>>) USING INDEX SEEK n:<<Label>>(hypergraph, <<key>>)
WHERE <<is(n)>> AND n.<<key>> >= $start
WITH n, n.<<key>> AS id ORDER BY n.hypergraph, n.<<key>> LIMIT $rows
