// A node whose id is missing, or is neither text nor an integer. With `IS :: STRING NOT NULL` in place of
// coalesce, the planner may read an index on the id, which leaves out just the nodes that lack one.
MATCH (n:<<Label>> <<scope>>)
WHERE NOT coalesce(n.<<key>>, false) IS :: STRING | INTEGER
RETURN elementId(n) AS ref, properties(n) AS properties LIMIT 1
