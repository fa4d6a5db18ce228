// A page of vertices, with the kind of each: the column that it was read from.
<<page>>
RETURN collect(id) AS ids, collect(coalesce(toStringOrNull(n.kind), '')) AS kinds
