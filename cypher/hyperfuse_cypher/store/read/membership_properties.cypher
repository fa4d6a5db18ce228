// A page of hyperedges, each with the member and the properties of its memberships that have more than a count.
<<page>>
RETURN collect(id) AS ids,
  collect([(v)<<membership>>(n) WHERE keys(m) <> ['count'] AND keys(m) <> [] AND coalesce(<<isVertex(v)>>, false) |
    [<<vertexId(v)>>, properties(m)]
  ]) AS details
