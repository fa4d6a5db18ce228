// A page of nodes with all their properties.
<<page>>
RETURN collect(id) AS ids, collect(properties(n)) AS properties
