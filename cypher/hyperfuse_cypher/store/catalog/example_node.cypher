// The property names of one node with a label that an attachment would take in, if there is one.
MATCH (n:<<Label>>) WHERE <<is(n)>> RETURN keys(n) AS keys LIMIT 1
