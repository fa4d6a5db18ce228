// Note which nodes are to go, and the new properties of vertices that stay. An element id can be reused, so the
// id is checked too, and the caller checks the total.
UNWIND $rows AS row
MATCH (n) WHERE elementId(n) = row[0]
WITH n, row WHERE n['hypergraph'] = $hypergraph AND (row[1] IS NULL OR n['id'] = row[1])
CREATE (change:HyperfuseStagedChange)-[:HYPERFUSE_CHANGES]->(n) SET change = row[2], change.hyperfuseFor = $hypergraph
RETURN count(*) AS staged
