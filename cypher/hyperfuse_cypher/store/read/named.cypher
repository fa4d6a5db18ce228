// A page of vertices, and whether each has a name.
<<page>>
RETURN collect(id) AS ids, collect(<<name(n)>> IS NOT NULL) AS named
