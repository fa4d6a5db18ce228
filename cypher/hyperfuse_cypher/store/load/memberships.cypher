// The memberships of some hyperedges, as columns. Each has its count, or its properties if those are not just that.
UNWIND range(0, size($refs) - 1) AS at
WITH at, $refs[at] AS ref
MATCH (n) WHERE elementId(n) = ref
MATCH (v)-[m:MEMBER_OF]->(n)
RETURN collect($first + at) AS edges, collect(elementId(v)) AS members,
  collect(CASE WHEN keys(m) = ['count'] THEN m.count ELSE properties(m) END) AS counts
