// A node whose id is missing, or is neither text nor an integer.
MATCH (n:<<Label>> <<scope>>)
WHERE NOT n.<<key>> IS :: STRING NOT NULL | INTEGER NOT NULL
RETURN elementId(n) AS ref, properties(n) AS properties LIMIT 1
