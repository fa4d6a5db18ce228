// The property names of one node with a label, if there is one.
MATCH (n:<<Label>>) RETURN keys(n) AS keys LIMIT 1
