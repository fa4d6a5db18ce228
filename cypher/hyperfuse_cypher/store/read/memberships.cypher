// The memberships of some hyperedges, as columns. A member comes as its element id, which is quicker to get
// than a property.
UNWIND range(0, size($refs) - 1) AS at
WITH at, $refs[at] AS ref
MATCH (n) WHERE elementId(n) = ref
MATCH (v)<<membership>>(n)
RETURN collect($first + at) AS edges, collect(elementId(v)) AS members, collect(<<count(m)>>) AS counts
