// One bounded step of hiding the data that is being replaced.
MATCH (n:<<Label>> {hypergraph: $hypergraph})
WITH n LIMIT $rows
SET n:HyperfuseDiscarded, n.hyperfuseFor = $hypergraph
REMOVE n:<<Label>>, n.hypergraph
RETURN count(n) AS done
