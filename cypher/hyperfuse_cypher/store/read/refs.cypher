// The next page of a kind's nodes, with or without an id, in the order that Neo4j stores them. This needs no
// index on a key. Only id() gives that order; a label scan already follows it, so nothing is sorted.
MATCH (n:<<Label>>) WHERE id(n) > $after AND <<is(n)>>
WITH n ORDER BY n LIMIT $rows
RETURN collect(elementId(n)) AS refs, max(id(n)) AS last
