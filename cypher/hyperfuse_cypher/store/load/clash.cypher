// A new node whose values another node has, unless that one is about to be replaced, or merged with it.
UNWIND $rows AS row
MATCH (n:<<Label>> {<<same>>})
WHERE NOT coalesce(n.hypergraph = $hypergraph AND ($replacing OR n.id = row[0]), false)
RETURN row[0] AS id LIMIT 1
