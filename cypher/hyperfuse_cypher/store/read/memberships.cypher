// A page of memberships, as columns, with '' for a hyperedge that has none. A member comes as its element id,
// which is quicker to get than a property, and which read/ids resolves in the same transaction.
<<page>>
OPTIONAL MATCH (v)<<membership>>(n)
WITH id, v, m LIMIT $rows
RETURN collect(id) AS ids, collect(coalesce(elementId(v), '')) AS members,
  collect(CASE WHEN $attached THEN 1 ELSE coalesce(m.count, 1) END) AS counts
