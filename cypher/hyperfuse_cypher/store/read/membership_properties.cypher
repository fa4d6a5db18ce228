// A page of memberships, with the member and the properties of those that have more than a count.
<<page>>
OPTIONAL MATCH (v)<<membership>>(n)
WITH id, v, m LIMIT $rows
RETURN collect(id) AS ids,
  collect(CASE
    WHEN v:<<Vertex>> AND keys(m) <> ['count'] AND keys(m) <> [] THEN [v.<<vertexKey>>, properties(m)]
    ELSE false
  END) AS details
