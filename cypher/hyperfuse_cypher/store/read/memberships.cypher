// A page of memberships, as columns. `collect` drops nulls, so a row with no member has $nobody, and one
// whose member has no id or is in another hypergraph has $stranger.
<<page>>
OPTIONAL MATCH (v)<<membership>>(n)
WITH id, v, m LIMIT $rows
RETURN collect(id) AS ids,
  collect(CASE
    WHEN v IS NULL OR NOT v:<<Vertex>> THEN $nobody
    WHEN $attached OR v.hypergraph = $hypergraph THEN coalesce(v.<<vertexKey>>, $stranger)
    ELSE $stranger
  END) AS members,
  collect(CASE WHEN $attached THEN 1 ELSE coalesce(m.count, 1) END) AS counts
