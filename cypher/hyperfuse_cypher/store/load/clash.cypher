// The nodes that have the values which a load wants for another.
UNWIND $rows AS row
MATCH (n:<<Label>> {<<same>>})
WHERE NOT coalesce(n.hypergraph = $hypergraph AND n.id = row[0], false)
RETURN row[0] AS id, elementId(n) AS ref
