// Derived nodes whose key was removed or is no longer text. On coalesce, see bad_id.
MATCH (n:<<Label>> {hypergraph: $hypergraph}) WHERE NOT coalesce(n.key, false) IS :: STRING
RETURN null AS link, elementId(n) AS node LIMIT $rows
