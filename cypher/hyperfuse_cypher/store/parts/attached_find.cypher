// Binds n to the node that row.id names. A user's key may have no index, so row.ref says where to look. An
// element id can be reused, so label and id decide; coalesce keeps the planner from scanning an index for them.
MATCH (n) WHERE elementId(n) = row.ref AND coalesce(<<is(n)>> AND <<id(n)>> = row.id, false)
