// One bounded step of hiding all the data, which is how format 2 began to replace it.
MATCH (n:<<Label>> {hypergraph: $hypergraph})
WITH n LIMIT $rows
SET n:HyperfuseDiscarded, n.hyperfuseFor = $hypergraph
REMOVE n:<<Label>>, n.hypergraph
RETURN count(n) AS done
