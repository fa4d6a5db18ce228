// Hide some nodes, which write/purge then deletes with their relationships.
UNWIND $rows AS row
<<find>>
SET n:HyperfuseDiscarded, n.hyperfuseFor = $hypergraph
REMOVE n:<<Label>>, n.hypergraph
