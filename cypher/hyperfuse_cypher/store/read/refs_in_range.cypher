// What read/refs returns, for a range of places in Neo4j's store. It costs the same wherever the range lies.
UNWIND range($after + 1, $last) AS place
MATCH (n) WHERE id(n) = place AND coalesce(<<is(n)>>, false)
RETURN collect(elementId(n)) AS refs
