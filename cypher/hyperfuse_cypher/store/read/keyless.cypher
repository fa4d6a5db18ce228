// Derived nodes whose key was removed or is no longer text.
MATCH (n:<<Label>> {hypergraph: $hypergraph}) WHERE NOT n.key IS :: STRING NOT NULL
RETURN null AS link, elementId(n) AS node LIMIT $rows
