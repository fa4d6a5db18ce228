// The nodes with these element ids, as columns. One with no id has false, and most have no further properties.
UNWIND $refs AS ref
MATCH (n) WHERE elementId(n) = ref AND coalesce(<<is(n)>>, false)
RETURN collect(coalesce(n.id, false)) AS ids, collect(ref) AS refs, collect(COUNT { <<memberships>> }) AS degrees,
  collect(CASE WHEN size(keys(n)) > 2 THEN [ref, properties(n)] END) AS properties
