// How many nodes there are of a kind, with or without an id. Reads only an index.
MATCH (n:<<Label>> <<scope>>) RETURN count(n) AS count
