// What read/ids returns, for those of some nodes that are of the kind, with false for a missing id.
// coalesce around the condition keeps the planner from scanning an index for each node.
UNWIND $refs AS ref
MATCH (n) WHERE elementId(n) = ref AND coalesce(<<is(n)>>, false)
RETURN collect(coalesce(<<id(n)>>, false)) AS ids, collect(ref) AS refs, collect(COUNT { <<memberships>> }) AS degrees
