// Where Neo4j stores the last node with these labels. A label scan can run backwards, so nothing is sorted.
MATCH (n:<<Label>>)
WITH n ORDER BY n DESC LIMIT 1
RETURN id(n) AS place
